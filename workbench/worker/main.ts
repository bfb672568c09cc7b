// The emulator's thread. It does one job at a time, and the page ends a job that is not wanted by ending the thread.
import * as m from "../../index.ts";
import { faultTime, type Gesture, type Job, RATE, type Results, type SoundRef } from "../protocol.ts";
import { Keys } from "./keys.ts";
import { report, WorkerSession } from "./session.ts";

type JobOf<Kind> = Extract<Job, { kind: Kind }>;

/** Emulated seconds between two deliveries. */
const SLICE = 0.25;
const CODE_TYPES = ["snth", "DRVR", "thng", "CODE"];

let opened: { key: string; sounds: m.SoundInFile[] } | undefined;
let follow: ((gesture: Gesture) => void) | undefined;
/** Gestures that came before the instrument was ready. */
const early: Gesture[] = [];

const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

async function soundsIn(file: File | undefined): Promise<m.SoundInFile[]> {
  if (file === undefined) return m.builtInSounds();
  const key = JSON.stringify([file.name, file.size, file.lastModified]);
  if (opened?.key !== key) opened = { key, sounds: m.soundsOf(await bytesOf(file), file.name) };
  return opened.sounds;
}

async function listed(file: File | undefined): Promise<SoundRef[]> {
  return (await soundsIn(file)).map(({ id, name }, index) => ({ file, index, id, name }));
}

async function list({ file }: JobOf<"list">): Promise<Results["list"]> {
  const bytes = await bytesOf(file);
  let hasCode = String.fromCharCode(...bytes.subarray(0, 4)) === "\x7fELF" || /\.code$/i.test(file.name);
  try {
    hasCode ||= m.resourcesOf(bytes).some(({ type }) => CODE_TYPES.includes(type));
  } catch (error) {
    if (!(error instanceof m.InputError)) throw error;
  }
  try {
    return { sounds: await listed(file), hasCode };
  } catch (error) {
    if (hasCode && error instanceof m.InputError) return { sounds: [], hasCode };
    throw error;
  }
}

async function play({ setup, sound, fault }: JobOf<"play">, audio?: MessagePort): Promise<null> {
  const chosen = (await soundsIn(sound.file))[sound.index];
  const session = new WorkerSession(setup, audio);
  const playing = session.mac.startPlaying(chosen, { onNote: (text) => report({ kind: "note", text }) });
  if (fault && (faultTime(fault) === 0 || playing.step(faultTime(fault)))) session.inject(fault);
  while (playing.step(SLICE)) session.send(playing.duration ? playing.seconds / playing.duration : undefined);
  return session.end();
}

async function say({ setup, text }: JobOf<"say">, audio?: MessagePort): Promise<null> {
  const response = await fetch("pronunciations.txt");
  if (!response.ok) throw new m.InputError("pronunciations.txt is missing from the page's folder");
  const source = await response.text();
  const session = new WorkerSession({ ...setup, loadPronunciations: () => m.pronunciationsIn(source) }, audio);
  const { mac } = session;
  const { speech } = mac;
  const channel = speech.NewSpeechChannel(speech.GetIndVoice(1));
  const progress = { done: false, share: 0 };
  speech.SetSpeechInfo(channel, m.soSpeechDoneCallBack, () => {
    progress.done = true;
  });
  speech.SetSpeechInfo(channel, m.soWordCallBack, (_channel, _refCon, position) => {
    progress.share = position / text.length;
  });
  speech.SetSpeechInfo(channel, m.soErrorCallBack, (_channel, _refCon, _error, position) => {
    report({ kind: "note", text: `skipped the command at "${text.slice(position, position + 16)}"` });
  });
  const result = speech.SpeakText(channel, text);
  if (result !== m.OSErr.noErr) throw new m.ToolboxError(result, "SpeakText");
  for (let steps = 1; !progress.done; steps++) {
    mac.idle({ seconds: m.STEP_SECONDS });
    if (steps % (SLICE / m.STEP_SECONDS) === 0) session.send(progress.share);
  }
  speech.DisposeSpeechChannel(channel);
  while (!mac.idle({ until: "quiet", seconds: 0 })) mac.idle({ seconds: m.STEP_SECONDS });
  return session.end();
}

async function keys({ setup, instrument, sound }: JobOf<"keys">, audio?: MessagePort): Promise<null> {
  const chosen = (await soundsIn(sound.file))[sound.index];
  const session = new WorkerSession(setup, audio);
  const player = new Keys(session, instrument, chosen);
  return new Promise((resolve, reject) => {
    const guarded =
      <T>(work: (value: T) => void) =>
      (value: T): void => {
        try {
          work(value);
        } catch (error) {
          reject(error);
        }
      };
    follow = guarded((gesture: Gesture) => player.follow(gesture));
    for (const gesture of early.splice(0)) follow(gesture);
    if (audio)
      audio.onmessage = guarded(({ data }: MessageEvent<number>) => player.runTo(data) || resolve(session.end()));
  });
}

/** The LC hears the samples at its microphone jack, and somebody presses Record and then Save. */
function record({ samples }: JobOf<"record">): Uint8Array {
  const mac = m.boot({ model: "lc", keep: false });
  mac.microphone.connect(m.sourceOf(samples, RATE));
  mac.input.scriptDialog(["record", samples.length / RATE, "save"]);
  const handle = mac.input.SndRecord(0, 0, "best", 0);
  const address = mac.toolbox.StripAddress(mac.memory.read32(handle));
  return mac.memory.readBytes(address, mac.toolbox.GetHandleSize(handle));
}

async function perform(job: Job, audio?: MessagePort): Promise<Results[Job["kind"]]> {
  switch (job.kind) {
    case "greet":
      return { models: m.listModels(), sounds: await listed(undefined) };
    case "list":
      return list(job);
    case "validate":
      return m.validate(await bytesOf(job.file), job.as ? { as: job.as } : {});
    case "play":
      return play(job, audio);
    case "say":
      return say(job, audio);
    case "keys":
      return keys(job, audio);
    case "record":
      return record(job);
  }
}

self.onmessage = async ({ data, ports: [audio] }: MessageEvent<Job | Gesture>): Promise<void> => {
  if (!("kind" in data)) return follow ? follow(data) : void early.push(data);
  early.length = 0;
  try {
    report({ kind: "done", result: await perform(data, audio) });
  } catch (error) {
    audio?.postMessage(null);
    report({ kind: "failed", message: error instanceof Error ? error.message : String(error) });
  } finally {
    follow = undefined;
    if (audio) audio.onmessage = null;
  }
};
