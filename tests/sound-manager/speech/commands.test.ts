import fc from "fast-check";
import { expect, test } from "vitest";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import { parseCommandList } from "../../../sound-manager/speech/text/commands.ts";
import { TextReader } from "../../../sound-manager/speech/text/reader.ts";
import { textToPhonemes } from "../../../sound-manager/speech/text/text-to-phonemes.ts";
import { Utterance } from "../../../sound-manager/speech/utterance.ts";
import { VOICES } from "../../../sound-manager/speech/voice/voices.ts";
import { readingState } from "./fixtures.ts";

const attribute = (name, value, relative) => ({ kind: "attribute", attribute: name, value, relative });

test.each([
  ["volm 0.5 ; rate 165", [attribute("volm", 0.5, false), attribute("rate", 165, false)]],
  ["pbas +1; pmod - 2.25", [attribute("pbas", 1, true), attribute("pmod", -2.25, true)]],
  ["emph\r–", [{ kind: "emphasis", more: false }]],
  ["sync $1A22; sync 0x1A22; sync 6690", Array(3).fill({ kind: "sync", message: 0x1a22 })],
  ["sync ABCD", [{ kind: "sync", message: 0x41424344 }]],
  ["slnc 500", [{ kind: "silence", milliseconds: 500 }]],
  ["rset 0", [{ kind: "reset" }]],
  ["inpt PHON", [{ kind: "modes", modes: { inpt: "PHON" } }]],
  ["dlim { }}", [{ kind: "modes", modes: { dlim: ["{", "}}"] } }]],
  ["vers $00000001", []],
  ["cmnt anything; rate 1", []],
  ["xtnd gala its own business", []],
])("[[%s]]", (list, commands) => {
  expect(parseCommandList(list, 2)).toEqual(commands);
});

test.each([
  ["rate fast", "badParmVal"],
  ["volm 1.5", "badParmVal"],
  ["pbas 128", "badParmVal"],
  ["emph 1", "badParmVal"],
  ["char LOUD", "badParmVal"],
  ["sync 4294967296", "badParmVal"],
  ["slnc long", "badParmVal"],
  ["vers 2", "badParmVal"],
  ["dlim <<< >", "badParmVal"],
  ["", "badCmdText"],
  ["12 monkeys", "badCmdText"],
  ["sing 440", "unimplCmd"],
  ["xtnd Frmt 1", "unimplMsg"],
  ["rate", "badParmCount"],
  ["rate 1 2", "badParmCount"],
  ["dlim", "badParmCount"],
])("[[%s]] is %s", (list, error) => {
  expect(parseCommandList(list, 2)).toEqual([{ kind: "error", error: OSErr[error], position: 2 }]);
});

test("new delimiters take effect after their own list", () => {
  expect(textToPhonemes("[[dlim < >; nmbr LTRL]] 12 <nmbr NORM> 12 [[cat]]", readingState())).toBe(
    "_w1UXn_t1UW _tw1EHlv _k1AEt",
  );
});

test("a block that never closes is an error, and its text is spoken", () => {
  expect(new TextReader("go [[on", readingState()).readPassage()).toMatchObject([
    { kind: "words" },
    { kind: "error", error: OSErr.badCmdText, position: 3 },
    { kind: "words", span: { position: 5, length: 2 } },
  ]);
});

test("any text comes to an end, with its words in order and its samples sane", () => {
  const pieces = ["[[", "]]", "[[inpt PHON]]", "[[char LTRL]]", "[[rset 0]]", "[[slnc 9]]", "[[sync 1]]", " ", "\r\r"];
  const more = [..."$.,:/-'(&?%@<>\\~+01257aAIYhmst¿é√\0"];
  const texts = fc
    .array(fc.constantFrom(...pieces, ...more), { minLength: 1, maxLength: 14 })
    .map((all) => all.join(""));
  const property = fc.property(texts, (text) => {
    const [voice] = VOICES;
    const utterance = new Utterance({ ...readingState(), voice, attributes: { ...voice.defaults, rate: 500 } });
    const samples = new Uint8Array(740);
    utterance.append(text, true);
    for (let buffers = 0; utterance.marks.at(-1)?.kind !== "end"; buffers++) {
      expect(buffers).toBeLessThan(1000);
      utterance.render(samples);
      // A sample that is not a number would be stored as 0.
      expect(samples.includes(0)).toBe(false);
    }
    const edges = utterance.marks.flatMap(({ beat }) =>
      beat?.span ? [beat.span.position, beat.span.position + beat.span.length] : [],
    );
    expect([...edges, text.length]).toEqual([...edges, text.length].toSorted((a, b) => a - b));
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});
