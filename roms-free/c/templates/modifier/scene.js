// What an application would do. The test plays this, and so does `macsnd run`.
import { freqDurationCmd, quietCmd, squareWaveSynth } from "macsnd";

export default function (mac) {
  const channel = mac.sound.SndNewChannel(squareWaveSynth);
  mac.sound.SndAddModifier(channel, 0, 256);
  for (const note of [57, 69, 57, 69]) {
    mac.sound.SndDoCommand(channel, { cmd: freqDurationCmd, param1: 600, param2: note });
  }
  mac.sound.SndDoCommand(channel, { cmd: quietCmd });
}
