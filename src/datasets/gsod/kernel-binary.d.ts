/** kernel.wat as WebAssembly in base64. The build makes it, and package.json maps "#kernel" to it. */
export const KERNEL_BASE64: string;
