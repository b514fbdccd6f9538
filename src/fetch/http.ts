// One HTTP GET, through a proxy if the environment names one, following redirects.
import { get as httpGet, type IncomingMessage } from "node:http";
import { get as httpsGet } from "node:https";
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import { getProxyForUrl } from "proxy-from-env";
import { Failure, shownAddress } from "./failure.js";

const MOST_REDIRECTS = 5;

export interface RequestOptions {
  headers: Record<string, string>;
  signal: AbortSignal;
}

/** The proxy that the environment names for an address, if any. */
function proxyFor(url: URL): URL | undefined {
  // Given text, the library would call url.parse, which Node 24 warns about. It takes a parsed address too.
  const found = getProxyForUrl(url as unknown as string);
  if (!found) return undefined;
  // The library gives a proxy without a scheme that of the address. For curl and most other tools it means http.
  const isAsWritten = Object.entries(process.env).some(([name, value]) => /_proxy$/i.test(name) && value === found);
  const address = isAsWritten ? found : found.replace(/^https:/, "http:");
  const remedy = `Set ${url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY"} to an address such as http://HOST:PORT.`;
  // These messages leave out the address, which may hold a password.
  if (/^socks/i.test(address))
    throw new Failure("lasting", "the proxy setting names a SOCKS proxy, which rainrank cannot use", { remedy });
  if (!/^https?:/i.test(address) || !URL.canParse(address))
    throw new Failure("lasting", "the proxy setting is not an http or https address", { remedy });
  return new URL(address);
}

/** Explains a refused certificate, which no retry would fix. Other errors stay as they are. */
function explained(error: NodeJS.ErrnoException): Error {
  if (!/CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$|^INVALID_(?:CA|PURPOSE)$/.test(error.code ?? "")) return error;
  return new Failure("lasting", `the certificate is not trusted (${error.message})`, {
    remedy: "If your network or mirror has its own certificate authority, set NODE_EXTRA_CA_CERTS to its PEM file.",
  });
}

function getOnce(url: URL, options: RequestOptions): Promise<IncomingMessage> {
  const proxy = proxyFor(url);
  const secure = url.protocol === "https:";
  const { signal } = options;
  const agent = proxy ? new (secure ? HttpsProxyAgent : HttpProxyAgent)(proxy, { signal }) : false;
  return new Promise((resolve, reject) => {
    (secure ? httpsGet : httpGet)(url, { ...options, agent }, resolve).on("error", (error) => reject(explained(error)));
  });
}

export async function get(address: string, options: RequestOptions): Promise<IncomingMessage> {
  let url = new URL(address);
  for (let redirects = 0; ; redirects++) {
    const response = await getOnce(url, options);
    const { location } = response.headers;
    if (![301, 302, 303, 307, 308].includes(response.statusCode!) || !location || redirects === MOST_REDIRECTS)
      return response;
    response.destroy();
    const next = new URL(location, url);
    if (next.protocol !== "https:" && next.protocol !== url.protocol)
      throw new Failure("passing", `redirected to the insecure ${shownAddress(next.href)}`);
    url = next;
  }
}
