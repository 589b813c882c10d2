import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

export const SITE = fileURLToPath(new URL("../../../dist/site", import.meta.url));
const SUB_PATH = "/some/folder";

export interface Site {
  url: string;
  close(): Promise<void>;
}

/** Serves a folder from a sub-path on a free loopback port, as a plain file host would. `other` answers the rest. */
export async function serveSite(folder = SITE, other?: RequestListener): Promise<Site> {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (request.url?.startsWith(`${SUB_PATH}/`)) {
      request.url = request.url.slice(SUB_PATH.length);
      files(request, response);
    } else if (other) {
      other(request, response);
    } else {
      response.writeHead(404).end();
    }
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}/`,
    close: () =>
      new Promise((closed) => {
        server.close(() => closed());
        server.closeAllConnections();
      }),
  };
}
