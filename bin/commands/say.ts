import { InputError } from "../../emulator/errors.ts";
import { lineAt } from "../../emulator/media/text.ts";
import { check, OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Mac } from "../../roms-free/host/mac.ts";
import * as c from "../../sound-manager/speech/constants.ts";
import { asSpeechText } from "../../sound-manager/speech/text/characters.ts";
import { limitsOf, VOICES } from "../../sound-manager/speech/voice/voices.ts";
import { newCommand, numberFrom, oneOf } from "../command.ts";
import { isPhonemic, textFrom } from "../say/text.ts";
import { type MachineOptions, withMachineOptions } from "../session/options.ts";
import { runSession } from "../session/session.ts";
import { note, print, printAside, printable } from "../terminal.ts";

interface SayOptions extends MachineOptions {
  voice: string;
  wpm?: number;
  pitch?: number;
  phonemes?: boolean;
}

const NAMES = VOICES.map(({ name }) => name);
const ONE = 0x10000;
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
    .option("--voice <name>", NAMES.join(", "), oneOf(NAMES), NAMES[0])
    .option("--wpm <rate>", "words per minute (default: the voice's)", numberFrom(...limitsOf("rate")))
    .option("--pitch <note>", "60 is middle C, in semitones (default: the voice's)", numberFrom(...limitsOf("pbas")))
    .option("--phonemes", "speak text that is written in phonemes; of English text, print its phonemes too"),
).action(async (words: string[], options: SayOptions): Promise<void> => {
  const text = asSpeechText(textFrom(words));
  const phonemic = options.phonemes === true && isPhonemic(text);
  await runSession(options, { title: text.trim().slice(0, 60) }, async (session) => {
    const { speech } = session.mac;
    const chan = openChannel(session.mac, options, phonemic);
    const phonemes = options.phonemes && !phonemic ? speech.TextToPhonemes(chan, text) : undefined;
    if (phonemes !== undefined && !options.json) (options.output === "-" ? printAside : print)(phonemes);

    const progress = { done: false, words: 0, errors: 0, word: "" };
    speech.SetSpeechInfo(chan, c.soSpeechDoneCallBack, () => {
      progress.done = true;
    });
    speech.SetSpeechInfo(chan, c.soWordCallBack, (_chan, _refCon, position, length) => {
      progress.word = text.slice(position, position + length);
      progress.words++;
    });
    speech.SetSpeechInfo(chan, c.soErrorCallBack, (_chan, _refCon, error, position) => {
      const place = `line ${lineAt(text, position)}, at "${text.slice(position, position + 16).trim()}"`;
      if (phonemic) throw new InputError(printable(`${place}: ${ERRORS[error]}; docs/speech.md lists them`));
      if (++progress.errors <= MOST_NOTES) note(`${place}: ${ERRORS[error]}, so it is skipped`);
    });
    check(speech.SpeakText(chan, text), "SpeakText");
    await session.runUntil(() => progress.done, { seconds: Infinity, status: () => printable(progress.word) });
    speech.DisposeSpeechChannel(chan);
    if (progress.words === 0) note("the text has no words that the voice can read; it speaks English");
    return { voice: options.voice, words: progress.words, errors: progress.errors, phonemes };
  });
});

function openChannel({ speech }: Mac, { voice, wpm, pitch }: SayOptions, phonemic: boolean): number {
  const chan = speech.NewSpeechChannel(speech.GetIndVoice(NAMES.indexOf(voice) + 1));
  if (wpm !== undefined) speech.SetSpeechRate(chan, Math.round(wpm * ONE));
  if (pitch !== undefined) speech.SetSpeechPitch(chan, Math.round(pitch * ONE));
  if (phonemic) speech.SetSpeechInfo(chan, c.soInputMode, c.modePhonemes);
  return chan;
}
