// File names made from the names of resources, which may hold anything.

/** Bytes. Most file systems allow 255, and a suffix and an extension are still to come. */
const MAX_LENGTH = 200;
const WINDOWS_DEVICES = /^(con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)/i;

/** One path component that is legal, visible and no option on Windows, macOS and Linux. */
export function safeFileName(text: string): string {
  const characters = [...text.normalize("NFC").replace(/[\p{C}\p{Zl}\p{Zp}<>:"/\\|?*]/gu, "_")].slice(0, MAX_LENGTH);
  while (Buffer.byteLength(characters.join("")) > MAX_LENGTH) characters.pop();
  const name = characters
    .join("")
    .replace(/\.{2,}/g, "_")
    .replace(/^[\s.~-]+|[\s.]+$/g, "");
  return name === "" || WINDOWS_DEVICES.test(name) ? `_${name}` : name;
}

/** Hands out names that differ even on a file system that ignores case. */
export class DistinctNames {
  private readonly taken = new Set<string>();
  /** Where counting stopped for each stem, so that a thousand namesakes do not each start from 2. */
  private readonly counts = new Map<string, number>();

  claim(stem: string, extension: string): string {
    for (let count = this.counts.get(stem) ?? 1; ; count++) {
      const name = count === 1 ? `${stem}${extension}` : `${stem}-${count}${extension}`;
      const folded = name.toUpperCase().toLowerCase();
      if (this.taken.has(folded)) continue;
      this.taken.add(folded);
      this.counts.set(stem, count);
      return name;
    }
  }
}
