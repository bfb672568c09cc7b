// Wires the controls to the two workers: one makes sound, and the other reads and validates files.

import { makeWav } from "../../index.ts";
import {
  type FaultChoice,
  type Gesture,
  type InstrumentChoice,
  type Job,
  RATE,
  type Setup,
  type SoundRef,
} from "../protocol.ts";
import { plural } from "../words.ts";
import { Audio } from "./audio.ts";
import { commandFor } from "./commands.ts";
import { byId, download, element } from "./dom.ts";
import { describeValidation } from "./findings.ts";
import { buildKeyboard } from "./keyboard.ts";
import { buildMachines } from "./machines.ts";
import { Runner, type RunnerListener, Stopped } from "./runner.ts";
import { TimelineView } from "./timeline.ts";

type Performance = Job & { kind: "play" | "say" | "keys" };

const RECORDING_SECONDS = 5;

const player = new Runner();
const reader = new Runner();
const timeline = new TimelineView();
const progress = byId<HTMLProgressElement>("progress");
/** Where in the take the loudspeaker began. */
let playingFrom = 0;
let setup: () => Setup;
let selected: SoundRef;
let latest: Performance;
let recording = false;

const audio = new Audio(({ played, playing, dropouts }) => {
  timeline.playhead(playing ? playingFrom + played / RATE : undefined);
  byId("dropouts").textContent =
    latest.kind === "keys" ? `${(played / RATE).toFixed(0)} s live, ${plural(dropouts, "dropout")}` : "";
});

const labelOf = ({ id, name, file }: SoundRef): string => name || (id === null ? (file?.name ?? "") : `Sound ${id}`);
const isLive = (): boolean => latest.kind === "keys" && player.busy;

function say(text: string, failed: boolean = false): void {
  byId("status").replaceChildren(element("span", { className: failed ? "error" : "" }, text));
}

function showCommand(job: Job, note?: number): void {
  byId("command").textContent = commandFor(job, note);
}

/** Shows that there is work, and how it ended if it failed. Whoever stopped it has the last word. */
async function attempt(doing: string, work: () => Promise<void>): Promise<void> {
  say(doing);
  progress.removeAttribute("value");
  progress.hidden = false;
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Stopped)) say(error instanceof Error ? error.message : String(error), true);
  } finally {
    progress.hidden = !(reader.busy || recording || (player.busy && !isLive()));
  }
}

function perform(job: Performance, audible: boolean = true): void {
  const live = job.kind === "keys";
  const title = job.kind === "play" ? labelOf(job.sound) : live ? "Keyboard" : "Speech";
  const notes: string[] = [];
  latest = job;
  playingFrom = 0;
  timeline.begin(live);
  showCommand(job);
  byId("title").textContent = title;
  const { take } = timeline;
  const listener: RunnerListener = (report) => {
    if (report.kind === "note") notes.push(report.text);
    else {
      take.add(report, report.marks);
      timeline.grew();
      if (report.share !== undefined) progress.value = report.share;
    }
  };
  void attempt(live ? "Playing live" : "Emulating…", async () => {
    progress.hidden = live;
    await player.run(job, listener, audible ? audio.feed(live) : undefined);
    say([`${take.seconds.toFixed(2)} s, ${plural(take.glitches.length, "underrun")}`, ...notes].join("; "));
  });
}

function select(sound: SoundRef, button: HTMLElement, audible: boolean = true): void {
  selected = sound;
  document.querySelector("#sounds [aria-current]")?.removeAttribute("aria-current");
  button.ariaCurrent = "true";
  perform({ kind: "play", setup: setup(), sound }, audible);
}

/** Returns a button for each sound. Tab stops at one of them, and the arrows move among them. */
function addSounds(heading: string, sounds: SoundRef[]): HTMLButtonElement[] {
  const buttons = sounds.map((sound, index) => {
    const button = element(
      "button",
      { type: "button", tabIndex: index === 0 ? 0 : -1 },
      element("span", {}, labelOf(sound)),
      element("small", {}, sound.id === null ? "" : `#${sound.id}`),
    );
    button.onclick = (): void => select(sound, button);
    button.onkeydown = (event): void => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      buttons[index + step]?.focus();
    };
    return button;
  });
  const group = element("section", {}, element("h3", {}, heading));
  for (const button of buttons) group.append(button);
  if (sounds.length > 0) byId("sounds").prepend(group);
  byId("sounds").scrollTop = 0;
  return buttons;
}

async function validate(file: File): Promise<void> {
  const kind = byId<HTMLSelectElement>("as");
  const job = { kind: "validate", file, as: kind.value || undefined } as Job & { kind: "validate" };
  kind.onchange = (): void => void attempt(`Validating ${file.name}…`, () => validate(file));
  byId("verdict").hidden = false;
  byId("findings").replaceChildren();
  showCommand(job);
  const validation = await reader.run(job);
  byId("findings").replaceChildren(...describeValidation(validation));
  say(`${file.name}: ${validation.ok ? "no errors" : "errors were found"}`, !validation.ok);
}

async function open(files: readonly File[]): Promise<void> {
  for (const file of files) {
    await attempt(`Reading ${file.name}…`, async () => {
      showCommand({ kind: "list", file });
      const { sounds, hasCode } = await reader.run({ kind: "list", file });
      addSounds(file.name, sounds)[0]?.focus();
      say(`${file.name}: ${plural(sounds.length, "sound")}${hasCode ? "; validating its code…" : ""}`);
      byId<HTMLSelectElement>("as").value = "";
      if (hasCode) await validate(file);
    });
  }
}

async function record(): Promise<void> {
  recording = true;
  audio.silence();
  const samples = await audio
    .capture((seconds) => {
      progress.value = seconds / RECORDING_SECONDS;
      return recording && seconds < RECORDING_SECONDS;
    })
    .finally(() => {
      recording = false;
    });
  const job = { kind: "record", samples } as const;
  const file = new File([(await reader.run(job)) as Uint8Array<ArrayBuffer>], "Recording.snd");
  addSounds("Recorded on an LC", (await reader.run({ kind: "list", file })).sounds)[0].click();
  showCommand(job);
}

function play(gesture: Gesture): void {
  const instrument = byId<HTMLSelectElement>("instrument").value as InstrumentChoice;
  if ("down" in gesture && !isLive()) perform({ kind: "keys", setup: setup(), instrument, sound: selected });
  if ("down" in gesture) showCommand(latest, gesture.down);
  if (isLive()) player.tell(gesture);
}

function stop(): void {
  if (player.busy || reader.busy) say("Stopped");
  recording = false;
  player.stop();
  reader.stop();
  audio.silence();
}

function wireControls(): void {
  const chooser = byId<HTMLInputElement>("file");
  chooser.onchange = (): void => {
    void open([...(chooser.files ?? [])]);
    chooser.value = "";
  };
  byId("open").onclick = (): void => chooser.click();
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    void open([...(event.dataTransfer?.files ?? [])]);
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && stop());
  addEventListener("unhandledrejection", ({ reason }) => say(String(reason?.message ?? reason), true));
  byId("stop").onclick = byId("instrument").onchange = stop;
  byId("replay").onclick = (): void => {
    if (isLive()) stop();
    playingFrom = timeline.cursor < timeline.take.seconds ? timeline.cursor : 0;
    audio.replay(timeline.take.from(Math.floor(playingFrom * RATE)));
  };
  byId("save").onclick = (): void =>
    download(`${byId("title").textContent}.wav`, makeWav({ ...timeline.take.from(0), rate: RATE }));
  byId("copy").onclick = (): void => void navigator.clipboard.writeText(byId("command").textContent ?? "");
  byId("record").onclick = (): void => {
    if (recording) recording = false;
    else void attempt(`Recording for ${RECORDING_SECONDS} s, or until Record is pressed again…`, record);
  };
  byId("speak").onsubmit = (event): void => {
    event.preventDefault();
    perform({ kind: "say", setup: setup(), text: byId<HTMLInputElement>("text").value });
  };
  for (const button of byId("faults").querySelectorAll("button")) {
    const fault = button.value as FaultChoice;
    button.onclick = (): void =>
      isLive() ? play({ fault }) : perform({ kind: "play", setup: setup(), sound: selected, fault });
  }
  buildKeyboard(play);
}

void attempt("Starting up…", async () => {
  const { models, sounds } = await player.run({ kind: "greet" });
  setup = buildMachines(models, () => (latest.kind === "keys" ? stop() : perform({ ...latest, setup: setup() })));
  wireControls();
  const first = sounds.findIndex(({ name }) => name === "Chime");
  select(sounds[first], addSounds("Built in", sounds)[first], false);
});
