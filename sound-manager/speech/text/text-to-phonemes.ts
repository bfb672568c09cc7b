import { modePhonemes } from "../constants.ts";
import type { Token } from "../tokens.ts";
import { DEFAULT_MODES } from "./commands.ts";
import { formatWord } from "./phoneme-text.ts";
import { type ReadingState, TextReader } from "./reader.ts";

/**
 * The phonemic text that sounds exactly as `text` would. Commands that act on the voice are passed on, between the
 * channel's delimiters. The channel's modes are used and left as they were.
 */
export function textToPhonemes(text: string, state: ReadingState): string {
  let [begin, end] = state.modes.dlim;
  const command = (body: string): string => `${begin}${body}${end}`;
  const format = (token: Token): string => {
    switch (token.kind) {
      case "words":
        return token.words.map(formatWord).join("");
      case "punctuation":
        return token.mark === "…" ? "..." : token.mark;
      case "silence":
        return command(`slnc ${token.milliseconds}`);
      case "sync":
        return command(`sync ${token.message}`);
      case "attribute": {
        const sign = !token.relative ? "" : token.value < 0 ? "-" : "+";
        return command(`${token.attribute} ${sign}${Number(Math.abs(token.value).toFixed(5))}`);
      }
      case "reset": {
        const reset = command(`rset 0; inpt ${modePhonemes}`);
        [begin, end] = DEFAULT_MODES.dlim;
        return reset;
      }
      case "error":
        return "";
    }
  };

  const reader = new TextReader(text, { ...state, modes: { ...state.modes } });
  const parts: string[] = [];
  while (!reader.done) {
    for (const token of reader.readPassage()) parts.push(format(token));
  }
  return parts.filter(Boolean).join(" ");
}
