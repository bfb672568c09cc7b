import type { Mac } from "../../index.ts";
import {
  asSpeechText,
  check,
  limitsOf,
  modePhonemes,
  OSErr,
  soErrorCallBack,
  soInputMode,
  soSpeechDoneCallBack,
  soWordCallBack,
  VOICES,
} from "../../roms-free/host/entries/machine.ts";
import { InputError, lineAt, toFixed } from "../../roms-free/host/entries/media.ts";
import { plural } from "../../workbench/words.ts";
import { choiceFrom, newCommand, numberFrom } from "../command.ts";
import { foreignWords, isPhonemic, textFrom } from "../say/text.ts";
import { type MachineFlags, withMachineOptions } from "../session/options.ts";
import { runSession } from "../session/session.ts";
import { note, print, printable } from "../terminal.ts";

interface SayOptions extends MachineFlags {
  voice: string;
  wpm?: number;
  pitch?: number;
  phonemes?: boolean;
}

const NAMES = VOICES.map(({ name }) => name);
const MOST_NOTES = 10;
const ERRORS: Readonly<Record<number, string>> = {
  [OSErr.badParmVal]: "a command's value is not valid",
  [OSErr.badCmdText]: "a command is malformed",
  [OSErr.unimplCmd]: "there is no such command or phoneme",
  [OSErr.unimplMsg]: "the synthesizer has no such extension",
  [OSErr.badParmCount]: "a command has the wrong number of parameters",
};

export const command = withMachineOptions(
  newCommand("say", "speak through the Speech Manager", [
    'say "Hello, I am a Macintosh."',
    "say --voice Nora --wpm 200 -o story.wav < story.txt",
    'say "This is [[emph +]] not [[slnc 300; pbas +5]] a recording." --model plus',
    'say --phonemes "_h2EHl1OW _w1UXrld"',
  ])
    .argument("[text...]", "what to say, embedded commands included (default: standard input)")
    .option("--voice <name>", NAMES.join(", "), choiceFrom(NAMES), NAMES[0])
    .option("--wpm <rate>", "words per minute (default: the voice's)", numberFrom(...limitsOf("rate")))
    .option("--pitch <note>", "60 is middle C, in semitones (default: the voice's)", numberFrom(...limitsOf("pbas")))
    .option("--phonemes", "speak text that is written in phonemes; of English text, print its phonemes too"),
).action(say);

async function say(words: string[], options: SayOptions): Promise<void> {
  const given = textFrom(words);
  const text = asSpeechText(given);
  const foreign = foreignWords(given);
  if (foreign.length > 0) {
    const examples = foreign.slice(0, 3).map((word) => word.slice(0, 20));
    note(`the voice reads the Latin alphabet, and skips ${plural(foreign.length, "word")}: ${examples.join(", ")}`);
  }
  const phonemic = options.phonemes === true && isPhonemic(text);
  await runSession(options, { title: text.trim().slice(0, 60) }, async (session) => {
    const { desk } = session;
    const { speech } = session.mac;
    const chan = openChannel(session.mac, options, phonemic);
    const phonemes = options.phonemes && !phonemic ? speech.TextToPhonemes(chan, text) : undefined;
    if (phonemes !== undefined && !options.json) print(phonemes);

    const progress = { done: false, words: 0, errors: 0, word: "" };
    speech.SetSpeechInfo(chan, soSpeechDoneCallBack, () => {
      progress.done = true;
    });
    speech.SetSpeechInfo(chan, soWordCallBack, (_chan, _refCon, position, length) => {
      progress.word = text.slice(position, position + length);
      progress.words++;
    });
    speech.SetSpeechInfo(chan, soErrorCallBack, (_chan, _refCon, error, position) => {
      const place = `line ${lineAt(text, position)}, at "${text.slice(position, position + 16).trim()}"`;
      if (phonemic) throw new InputError(printable(`${place}: ${ERRORS[error]}; docs/speech.md lists them`));
      if (++progress.errors <= MOST_NOTES) note(`${place}: ${ERRORS[error]}, so it is skipped`);
    });
    check(speech.SpeakText(chan, text), "SpeakText");
    await session.follow(
      desk.until(() => progress.done),
      () => progress.word,
    );
    speech.DisposeSpeechChannel(chan);
    await session.follow(desk.until(() => !desk.sounding));
    if (progress.words === 0) note("the text has no words that the voice can read; it speaks English");
    return { voice: options.voice, words: progress.words, errors: progress.errors, phonemes };
  });
}

function openChannel({ speech }: Mac, { voice, wpm, pitch }: SayOptions, phonemic: boolean): number {
  const chan = speech.NewSpeechChannel(speech.GetIndVoice(NAMES.indexOf(voice) + 1));
  if (wpm !== undefined) speech.SetSpeechRate(chan, toFixed(wpm));
  if (pitch !== undefined) speech.SetSpeechPitch(chan, toFixed(pitch));
  if (phonemic) speech.SetSpeechInfo(chan, soInputMode, modePhonemes);
  return chan;
}
