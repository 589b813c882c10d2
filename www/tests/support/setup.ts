import { existsSync } from "node:fs";
import { SITE, serveSite } from "./server";

export default async function setup(): Promise<() => Promise<void>> {
  if (!existsSync(SITE)) throw new Error("The tests run on the built site: run `cargo xtask site` first.");
  const site = await serveSite();
  process.env.DETENT_SITE = site.url;
  return site.close;
}
