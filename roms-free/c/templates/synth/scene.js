// What an application would do. The test plays this, and so does `macsnd run`.
import { freqDurationCmd, restCmd } from "macsnd";

export default function (mac) {
  const channel = mac.sound.SndNewChannel(257);
  for (const note of [69, 76]) mac.sound.SndDoCommand(channel, { cmd: freqDurationCmd, param1: 800, param2: note });
  mac.sound.SndDoCommand(channel, { cmd: restCmd, param1: 200 });
}
