// Can a speech recognizer tell what was said? espeak-ng's Klatt voice is measured beside ours, on the same sentences.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { boot } from "../../../bin/library.ts";
import { scratchFolder } from "../../bin/macsnd.ts";

const MODEL = "/usr/share/pocketsphinx/model/en-us";
const RATE = 16_000;
const SENTENCES = Number(process.env.SPEECH_SENTENCES ?? 12);

/** Sixteen words for each of five places. None of them was used in setting the voice's tables. */
const GRAMMARS = [
  [
    "uncle sister neighbor captain pilot nurse lawyer driver baker soldier student cousin singer waiter dentist artist",
    "carried painted washed dropped opened counted ordered moved chose threw caught cleaned borrowed wrapped fixed hid",
    "eleven thirteen fourteen fifteen sixteen eighteen forty fifty sixty seventy ninety several those these other more",
    "purple orange silver golden wooden broken empty shiny dirty soft round square tiny huge plain strange",
    "bottles candles pillows baskets jackets ladders mirrors plates forks clocks lamps boxes flowers towels tickets brushes",
  ],
  [
    "george frank laura emma henry sarah oscar julia victor molly simon grace edward wendy martin lucy",
    "shares builds draws finds weighs pulls checks loves sends stacks shows packs buys grabs leaves touches",
    "eleven thirteen fourteen fifteen sixteen eighteen forty fifty sixty seventy ninety several those these other more",
    "clean sharp smooth narrow wide fresh warm rough light bright flat short long thick lovely useful",
    "shirts gloves coins drums eggs knives ropes stones wheels letters lemons onions carrots hammers buttons blankets",
  ],
].map((places) => places.map((words) => words.split(" ")));

/** Gives 16-bit mono samples at `RATE`. */
type Speaker = (text: string) => Uint8Array;

function macsnd(model: "ii" | "plus", voice: number): Speaker {
  const mac = boot({ model, rate: RATE });
  const chan = mac.speech.NewSpeechChannel(mac.speech.GetIndVoice(voice));
  return (text) => {
    mac.speech.SpeakText(chan, text);
    const { samples, channels } = mac.run({ until: "quiet" }).line;
    return new Uint8Array(samples.filter((_, index) => index % channels === 0).buffer);
  };
}

const espeak: Speaker = (text) => {
  const input = execFileSync("espeak-ng", ["-v", "en-us+klatt", "--stdout", text]);
  return execFileSync("sox", ["-V1", "-R", "-t", "wav", "-", "-r", String(RATE), "-t", "s16", "-"], { input });
};

/** The share of words that pocketsphinx gets right. */
function score(speak: Speaker): number {
  const silence = new Uint8Array(2 * 0.3 * RATE);
  const pronunciations = readFileSync(`${MODEL}/cmudict-en-us.dict`, "utf8").split("\n");
  const right = GRAMMARS.flatMap((places, seed) => {
    const sentences = fc.sample(fc.noBias(fc.tuple(...places.map((words) => fc.constantFrom(...words)))), {
      seed,
      numRuns: SENTENCES,
    });
    const vocabulary = new Set(places.flat());
    const cwd = scratchFolder({
      grammar: `#JSGF V1.0;\ngrammar g;\npublic <s> = ${places.map((words) => `(${words.join("|")})`).join(" ")};\n`,
      dictionary: `${pronunciations.filter((line) => vocabulary.has(line.split(/[ (]/, 1)[0])).join("\n")}\n`,
      list: sentences.map((_, index) => `${index}\n`).join(""),
    });
    for (const [index, words] of sentences.entries()) {
      writeFileSync(join(cwd, `${index}.raw`), Buffer.concat([silence, speak(words.join(" ")), silence]));
    }
    const options = `-hmm ${MODEL}/en-us -dict dictionary -jsgf grammar -ctl list -hyp heard -adcin yes -cepdir . -cepext .raw
      -remove_silence no -dither yes -seed 1 -logfn log`;
    execFileSync("pocketsphinx_batch", options.split(/\s+/), { cwd });
    const heard = readFileSync(join(cwd, "heard"), "utf8").split("\n");
    return sentences.flatMap((words, index) => words.map((word, place) => heard[index].split(" ")[place] === word));
  });
  return right.filter(Boolean).length / right.length;
}

test.each([
  ["espeak-ng en-us+klatt", () => espeak, 0.85],
  ["Walter on a II", () => macsnd("ii", 1), 0.95],
  ["Walter on a Plus", () => macsnd("plus", 1), 0.9],
  ["Nora on a II", () => macsnd("ii", 2), 0.9],
  ["Toby on a II", () => macsnd("ii", 3), 0.9],
  ["Unit on a II", () => macsnd("ii", 4), 0.9],
])("%s is understood", (name, speaker, least) => {
  const share = score(speaker());
  console.log(`${name}: ${(100 * share).toFixed(1)}% of ${5 * SENTENCES * GRAMMARS.length} words`);
  expect(share).toBeGreaterThanOrEqual(least);
});

test("the measure can fail: speech played backwards is not understood", () => {
  const speak = macsnd("ii", 1);
  expect(score((text) => new Uint8Array(new Int16Array(speak(text).buffer).reverse().buffer))).toBeLessThan(0.5);
});
