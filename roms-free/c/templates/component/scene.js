// What an application would do. The test plays this, and so does `macsnd run`.
import { bufferCmd, CmpSoundHeader, cmpSH, fixedCompression, rate22khz, sampledSynth } from "macsnd";

// One cycle of a wave: the steps 21, 13, 8, 3, -3, -8, -13, -21 and back.
const cycle = [0xfe, 0xdb, 0x53, 0x21, 0x12, 0x35, 0xbd, 0xef];
const packets = Uint8Array.from({ length: 4000 }, (_, index) => cycle[index % cycle.length]);

export default function (mac) {
  const header = mac.newPtr(CmpSoundHeader.size);
  CmpSoundHeader.write(mac.memory, header, {
    samplePtr: mac.newPtr(packets),
    numChannels: 1,
    sampleRate: rate22khz,
    encode: cmpSH,
    numFrames: packets.length,
    format: "DLT4",
    compressionID: fixedCompression,
    sampleSize: 8,
  });
  mac.sound.SndDoCommand(mac.sound.SndNewChannel(sampledSynth), { cmd: bufferCmd, param2: header });
}
