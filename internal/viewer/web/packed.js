import { byId } from "./dom.js";

/**
 * Returns one of the files that the builder has put into the page.
 * @param {string} name
 * @param {string} [type]
 */
export function unpacked(name, type = "application/octet-stream") {
  const gzipped = fromBase64(byId(name, HTMLScriptElement).text);
  const content = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(content, { headers: { "Content-Type": type } });
}

/** @param {string} text */
function fromBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = binary.charCodeAt(i);
  }
  return bytes;
}
