// Records half a second of a tone and plays it back. The test plays this, and so does `macsnd run`.
import { bufferCmd, rate22khz, SoundHeader, SPB, sampledSynth, siWritePermission, sourceOf } from "macsnd";

const LENGTH = 11_127;
const tone = Float32Array.from({ length: 48_000 }, (_, n) => 0.5 * Math.sin((2 * Math.PI * 440 * n) / 48_000));

export default function (mac) {
  mac.microphone.connect(sourceOf(tone, 48_000), { cue: true });
  const inRefNum = mac.input.SPBOpenDevice("My input driver", siWritePermission);
  const samplePtr = mac.newPtr(LENGTH);
  const spb = SPB.at(mac.memory, mac.newPtr(SPB.size));
  Object.assign(spb, { inRefNum, count: LENGTH, bufferLength: LENGTH, bufferPtr: samplePtr });
  mac.input.SPBRecord(spb, false);
  mac.input.SPBCloseDevice(inRefNum);

  const header = mac.newPtr(SoundHeader.size);
  SoundHeader.write(mac.memory, header, { samplePtr, length: spb.count, sampleRate: rate22khz });
  mac.sound.SndDoCommand(mac.sound.SndNewChannel(sampledSynth), { cmd: bufferCmd, param2: header });
}
