// Inside Macintosh: Sound, chapter 3: recording to files, headers and the dialog.

import { bytes, chars, deref, handle, hex, l, ptr, s16, text, u32, w, zeros } from "../rig/bytes.ts";
import { wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { contents, newFile } from "../rig/files.ts";
import { block, dev, device, feed, get, set, wave } from "../rig/input.ts";
import { buzz, hear, middle, pitch } from "../rig/listening.ts";
import { about, calls, eq, err, II3, LC, mac, near, ok } from "../rig/machine.ts";
import { HZ, R22, R44 } from "../rig/sounds.ts";

const claim = claimsOf("IM 3");

for (const [quality, type, factor] of [
  ["best", "NONE", 1],
  ["betr", "MAC3", 3],
  ["good", "MAC6", 6],
]) {
  claim(
    "siRecordingQuality",
    `'${quality}' is ${type}, with a factor of ${factor} that the two conversions heed`,
    LC,
    () => {
      device();
      eq(set("qual", chars(quality)), 0);
      eq([text(get("qual"), 4), text(get("comp"), 4), s16(get("cmfa"))], [quality, type, factor]);
      near(mac.input.SPBMillisecondsToBytes(dev, 3000), (3 * HZ) / factor, 3);
      near(mac.input.SPBBytesToMilliseconds(dev, 22254), 1000 * factor, 1);
    },
  );
  claim("SndRecord", `At the quality '${quality}' it makes a format 1 resource, cut to size, that plays`, LC, () => {
    feed(wave(2, 300));
    mac.input.scriptDialog(["record", 0.5, "stop", "save"]);
    const h = mac.input.SndRecord(0, 0, quality, 0);
    eq(s16(deref(h)), 1);
    near(mac.toolbox.GetHandleSize(h), HZ / 2 / factor, 800);
    hear();
    eq(mac.sound.SndPlay(0, h), 0);
    about(pitch(middle(hear().left)), 300);
  });
  claim("SndRecordToFile", `At the quality '${quality}' it makes a file that SndStartFilePlay plays`, LC, () => {
    feed(wave(2, 300));
    mac.input.scriptDialog(["record", 0.5, "stop", "save"]);
    const f = newFile();
    eq(mac.input.SndRecordToFile(0, 0, quality, f), 0);
    eq(contents(f).toString("latin1", 8, 12), factor > 1 ? "AIFC" : "AIFF");
    hear();
    eq(mac.sound.SndStartFilePlay(0, f), 0);
    const x = middle(hear().left);
    about(pitch(x), 300);
    ok(buzz(x) < 0.2);
  });
}

claim(
  "SPBRecordToFile",
  "It writes bare samples at the mark, ignoring the buffer fields and the interrupt routine",
  LC,
  () => {
    device();
    let n = 0;
    const f = newFile();
    mac.toolbox.FSWrite(f, 4, ptr(chars("head")));
    const p = block({
      count: 30001,
      bufferLength: 2,
      bufferPtr: 0,
      interruptRoutine: mac.input.NewSIInterruptProc(() => void n++),
    });
    ok(mac.input.SPBRecordToFile(f, p, true) >= 0);
    eq(p.error, 1);
    wait(2);
    const d = contents(f);
    eq([p.error, p.count, d.length, n, calls.length], [0, 30001, 30005, 0, 1]);
    about(pitch(d.subarray(4), HZ), 440, 0.003);
  },
);

claim("SPBRecordToFile", "A locked file gives permErr", LC, () => {
  device();
  mac.toolbox.mount("Locked", { data: { length: 0, read: () => zeros(0) } });
  eq(mac.input.SPBRecordToFile(mac.toolbox.FSOpen("Locked"), block({ count: 2000 }), false), -54);
});

claim("SPBRecordToFile", "A slow disk gives siHardDriveTooSlow, through the completion routine", LC, () => {
  device();
  mac.faults.slowDisk({ bytesPerSecond: 8000 });
  mac.input.SPBRecordToFile(newFile(), block({ milliseconds: 20000 }), true);
  wait(12);
  eq(
    calls.map((k) => k.error),
    [-224],
  );
});

claim("SPBRecordToFile", "It can be paused, resumed and stopped", LC, () => {
  device();
  const f = newFile(),
    p = block({ milliseconds: 9000 });
  mac.input.SPBRecordToFile(f, p, true);
  wait(0.3);
  mac.input.SPBPauseRecording(dev);
  wait(0.5);
  mac.input.SPBResumeRecording(dev);
  wait(0.2);
  mac.input.SPBStopRecording(dev);
  wait(0.2);
  eq([p.error, mac.toolbox.GetEOF(f)], [-27, p.count]);
  near(p.milliseconds, 500, 50);
});

for (const [type, channels, bits, encode, size] of [
  ["NONE", 1, 8, 0, 42],
  ["NONE", 1, 16, 255, 84],
  ["NONE", 2, 8, 255, 84],
  ["MAC3", 1, 8, 254, 84],
  ["MAC6", 2, 8, 254, 84],
])
  claim(
    "Table 3-1",
    `${type} with ${channels} channel(s) of ${bits} bits has the encoding ${encode}, one bufferCmd, and the handle's size unchanged`,
    LC,
    () => {
      const h = handle(zeros(200)),
        n = mac.input.SetupSndHeader(h, channels, R44, bits, type, 62, 1200),
        at = deref(h);
      eq(
        [
          n,
          s16(at),
          s16(at + 4),
          mac.memory.read16(at + 12),
          u32(at + 28),
          mac.memory.read8(at + 40),
          mac.memory.read8(at + 41),
          mac.toolbox.GetHandleSize(h),
        ],
        [size, 1, 5, 0x8051, R44, encode, 62, 200],
      );
      eq(u32(at + (encode ? 42 : 24)), 1200 / channels / (type === "MAC3" || bits === 16 ? 2 : 1));
    },
  );

claim("SetupSndHeader", "An unknown compression gives siInvalidCompression, here and in SetupAIFFHeader", LC, () =>
  eq(
    [
      err(() => mac.input.SetupSndHeader(handle(zeros(200)), 1, R22, 8, "What", 60, 0)),
      mac.input.SetupAIFFHeader(newFile(), 1, R22, 8, "What", 0, 0),
    ],
    [-223, -223],
  ),
);

claim(
  "SetupAIFFHeader",
  "For MACE it writes FORM AIFC, FVER, COMM and SSND, works out the frames, and leaves the mark after them",
  LC,
  () => {
    const f = newFile();
    eq(mac.input.SetupAIFFHeader(f, 1, R22, 8, "MAC3", 1200, 0), 0);
    const mark = mac.toolbox.GetFPos(f),
      d = contents(f),
      comm = d.indexOf("COMM");
    eq(
      [
        d.toString("latin1", 8, 12),
        d.readUInt32BE(d.indexOf("FVER") + 8),
        d.readUInt32BE(comm + 10),
        d.indexOf("SSND") + 16,
        d.readUInt32BE(4),
      ],
      ["AIFC", 0xa2805140, 600, mark, mark - 8 + 1200],
    );
    ok(d.includes("MACE 3-to-1"));
  },
);

claim("SetupAIFFHeader", "It writes at the mark, and uncompressed sound is AIFF", LC, () => {
  const f = newFile();
  mac.toolbox.FSWrite(f, 6, ptr(6));
  mac.input.SetupAIFFHeader(f, 2, R44, 16, "NONE", 400, 0);
  const d = contents(f);
  eq([d.indexOf("FORM"), d.indexOf("AIFF"), d.readUInt32BE(d.indexOf("COMM") + 10)], [6, 14, 100]);
});

claim("SetupAIFFHeader", "Header, two's-complement recording and header again make a file that plays", LC, () => {
  device();
  set("twos", w(1));
  const f = newFile(),
    p = block({ count: 8000 });
  mac.input.SetupAIFFHeader(f, 1, R22, 8, "NONE", 0, 0);
  mac.input.SPBRecordToFile(f, p, false);
  mac.toolbox.SetFPos(f, 1, 0);
  mac.input.SetupAIFFHeader(f, 1, R22, 8, "NONE", p.count, 0);
  mac.input.SPBCloseDevice(dev);
  eq(mac.sound.SndStartFilePlay(0, f), 0);
  const x = middle(hear().left);
  about(pitch(x), 440);
  ok(buzz(x) < 0.05);
});

claim("SndRecord", "Cancel gives userCanceledErr and leaves the handle NIL, with no memory lost", LC, () => {
  mac.input.scriptDialog(["record", 0.2, "cancel"]);
  const v = { value: 0 },
    free = mac.toolbox.FreeMem();
  eq([mac.input.SndRecord.exact(0, 0, "best", v), v.value], [-128, 0]);
  near(mac.toolbox.FreeMem(), free, 1200);
});

claim("SndRecord", "A given handle limits the length, and is the one returned", LC, () => {
  feed(wave(2));
  mac.input.scriptDialog(["record", 1, "save"]);
  const h = handle(zeros(5000));
  eq(mac.input.SndRecord(0, 0, "best", h), h);
  near(mac.toolbox.GetHandleSize(h), 4950, 50);
});

claim("SndRecord", "An unknown quality gives siUnknownQuality", LC, () =>
  eq(
    err(() => mac.input.SndRecord(0, 0, "What", 0)),
    -232,
  ),
);

claim("SndRecord", "With no device it gives siBadSoundInDevice, the one such code that it has", II3, () =>
  eq(
    err(() => mac.input.SndRecord(0, 0, "best", 0)),
    -221,
  ),
);

claim("SndRecord", "It calls the filter procedure", LC, () => {
  const flag = ptr(2);
  mac.input.scriptDialog(["record", 0.2, "save"]);
  // ST flag; MOVEA.L (SP)+,A0; LEA 12(SP),SP; CLR.W (SP); JMP (A0)
  mac.input.SndRecord(ptr(bytes(hex("50f9"), l(flag), hex("205f 4fef000c 4257 4ed0"))), 0, "best", 0);
  ok(mac.memory.read8(flag), "no call");
});
