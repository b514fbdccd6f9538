// One HTTP GET, through a proxy if the environment names one, following redirects.
import { get as httpGet, type IncomingMessage } from "node:http";
import { get as httpsGet } from "node:https";
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import { getProxyForUrl } from "proxy-from-env";

const MOST_REDIRECTS = 5;

export interface RequestOptions {
  headers: Record<string, string>;
  signal: AbortSignal;
}

function getOnce(url: URL, options: RequestOptions): Promise<IncomingMessage> {
  const proxy = getProxyForUrl(url.href);
  const secure = url.protocol === "https:";
  const { signal } = options;
  const agent = proxy ? new (secure ? HttpsProxyAgent : HttpProxyAgent)(proxy, { signal }) : false;
  return new Promise((resolve, reject) => {
    (secure ? httpsGet : httpGet)(url, { ...options, agent }, resolve).on("error", reject);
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
      throw new Error(`redirected to the insecure ${next.href}`);
    url = next;
  }
}
