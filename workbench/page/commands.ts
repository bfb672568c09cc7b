// The command line that does what the page has just done. What has no option of its own is a script.

import { FAULTS, faultTime, type Job, type Setup, type SoundRef } from "../protocol.ts";
import { quoted } from "../words.ts";

const path = ({ name }: File): string => quoted(name.startsWith("-") ? `./${name}` : name);

function machine({ model, soundManager, volume }: Setup): string {
  return `--model ${model} --sound-manager ${soundManager}${volume === 7 ? "" : ` --volume ${volume}`}`;
}

function choice({ file, id, name }: SoundRef): string {
  const words = [file && path(file), id !== null && `--id ${id}`, file && name && `--name ${quoted(name)}`];
  return words.filter(Boolean).join(" ");
}

function script(setup: Setup, imports: string[], body: string[]): string {
  const head = [...imports, 'import * as m from "macsnd";', "export default (mac) => {"].join(" ");
  return `printf %s ${quoted(`${head}\n  ${body.join(" ")} };`)} > workbench.mjs\nmacsnd run workbench.mjs ${machine(setup)}`;
}

function playing({ setup, sound, fault }: Job & { kind: "play" }): string {
  if (!fault) return `macsnd play ${choice(sound)} ${machine(setup)}`;
  const { file, index } = sound;
  const sounds = file ? `m.soundsOf(readFileSync(${JSON.stringify(file.name)}))` : "m.builtInSounds()";
  const lead = faultTime(fault) > 0 ? `playing.step(${faultTime(fault)}); ` : "";
  return script(setup, file ? ['import { readFileSync } from "node:fs";'] : [], [
    `const playing = mac.startPlaying(${sounds}[${index}]);`,
    `${lead}mac.faults.${fault}(${JSON.stringify(FAULTS[fault])}); playing.step(Infinity);`,
  ]);
}

function keys({ setup, instrument, sound }: Job & { kind: "keys" }, note: number): string {
  if (instrument === "sampled") return `macsnd play ${choice(sound)} --note ${note} ${machine(setup)}`;
  const table = "mac.newPtr(Uint8Array.from({ length: 512 }, (_, i) => i >> 1))";
  return script(
    setup,
    [],
    [
      `const chan = mac.sound.SndNewChannel(m.${instrument === "wave" ? "waveTableSynth" : "squareWaveSynth"});`,
      ...(instrument === "wave"
        ? [`mac.sound.SndDoCommand(chan, { cmd: m.waveTableCmd, param1: 512, param2: ${table} });`]
        : []),
      `mac.sound.SndDoCommand(chan, { cmd: m.freqDurationCmd, param1: 2000, param2: ${note} });`,
      "mac.sound.SndDisposeChannel(chan, false);",
    ],
  );
}

/** `note` is the latest key. */
export function commandFor(job: Job, note: number = 60): string {
  switch (job.kind) {
    case "greet":
      return "macsnd models";
    case "list":
      return `macsnd list ${path(job.file)}`;
    case "validate":
      return `macsnd validate ${path(job.file)}${job.as ? ` --as ${job.as}` : ""}`;
    case "play":
      return playing(job);
    case "say":
      return `macsnd say ${machine(job.setup)} ${job.text.startsWith("-") ? "-- " : ""}${quoted(job.text)}`;
    case "keys":
      return keys(job, note);
    case "record":
      return "macsnd record Recording.snd --input microphone.wav --dialog 'record 5 save'";
  }
}
