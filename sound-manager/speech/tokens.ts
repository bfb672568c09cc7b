// What the text reader hands to the voice.
import type { Word } from "./phonemes.ts";

/** The marks of table 4-5 that shape a phrase. */
export type Punctuation = "." | "?" | "!" | "," | ";" | ":" | "-" | "…" | "(" | ")" | "&";

export type Attribute = "rate" | "pbas" | "pmod" | "volm";

/** Bytes of the text buffer. */
export interface TextSpan {
  readonly position: number;
  readonly length: number;
}

/** Something that happens when speech reaches its place in the text. */
export type Cue =
  | { readonly kind: "attribute"; readonly attribute: Attribute; readonly value: number; readonly relative: boolean }
  | { readonly kind: "reset" }
  | { readonly kind: "sync"; readonly message: number }
  | { readonly kind: "error"; readonly error: number; readonly position: number };

export type Token =
  /** One written word, which may be several spoken ones: "$12" is two. */
  | { readonly kind: "words"; readonly words: readonly Word[]; readonly span: TextSpan }
  | { readonly kind: "punctuation"; readonly mark: Punctuation }
  | { readonly kind: "silence"; readonly milliseconds: number }
  | Cue;

export function endsSentence(mark: Punctuation | undefined): boolean {
  return mark === "." || mark === "?" || mark === "!";
}
