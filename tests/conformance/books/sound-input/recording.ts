// Inside Macintosh: Sound, chapter 3: recording into memory.

import { chars, l, peek, poke, ptr, w, zeros } from "../rig/bytes.ts";
import { timed, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { block, dev, device, joined, record, recording, set, wave } from "../rig/input.ts";
import { level, tone } from "../rig/listening.ts";
import { calls, eq, LC, mac, near, ok } from "../rig/machine.ts";
import { HZ, R11 } from "../rig/sounds.ts";

const claim = claimsOf("IM 3");

claim("SPBRecord", "The longer of count and milliseconds is used, and both then say what was recorded", LC, () => {
  device();
  const a = block({ count: 100, milliseconds: 200 }),
    b = block({ count: 4451, milliseconds: 10 });
  mac.input.SPBRecord(a, false);
  mac.input.SPBRecord(b, false);
  near(a.count, 4451, 1);
  near(b.milliseconds, 200, 1);
  eq(b.count, 4451);
});

claim("SPBRecord", "bufferLength cuts the recording short, and nothing is written past it", LC, () => {
  device();
  const p = block({ milliseconds: 900, bufferLength: 1001 });
  mac.input.SPBRecord(p, false);
  eq([p.count, peek(p.bufferPtr + 1001, 4)], [1001, [0, 0, 0, 0]]);
});

claim("SPBRecord", "A synchronous call with no buffer gives siNoBufferSpecified", LC, () => {
  device();
  eq(mac.input.SPBRecord(block({ count: 10, bufferPtr: 0 }), false), -222);
});

claim("SPBRecord", "A synchronous call runs neither routine", LC, () => {
  device();
  let n = 0;
  mac.input.SPBRecord(block({ count: 3000, interruptRoutine: mac.input.NewSIInterruptProc(() => void n++) }), false);
  wait(0.1);
  eq([n, calls.length], [0, 0]);
});

claim(
  "SPBRecord",
  "error is positive during the recording; the completion routine runs once, with the block already final",
  LC,
  () => {
    device();
    const p = recording({ count: 5000 });
    ok(p.error > 0);
    wait(0.5);
    eq(
      calls.map((k) => [k.error, k.count, k.address]),
      [[0, 5000, p.address]],
    );
  },
);

claim("SPBRecord", "A second recording gives siDeviceBusyErr", LC, () => {
  device();
  recording({ count: 50000 });
  eq(mac.input.SPBRecord(block({ count: 10 }), true), -227);
});

claim("SPBRecord", "With no buffer it ignores the limits and runs until it is stopped", LC, () => {
  device();
  let n = 0;
  const p = recording({
    count: 10,
    milliseconds: 1,
    bufferPtr: 0,
    interruptRoutine: mac.input.NewSIInterruptProc(() => void n++),
  });
  wait(1);
  ok(p.error > 0);
  near(n, 43, 2);
  mac.input.SPBStopRecording(dev);
  eq(p.error, -27);
});

claim("SPBRecord", "It may be called from the completion routine, and continuous recording then has no gap", LC, () => {
  device(wave(2, 31));
  set("cont", w(1));
  const b = block({ count: 3000 }),
    a = recording({
      count: 3000,
      completionRoutine: mac.input.NewSICompletionProc(() => void mac.input.SPBRecord(b, true)),
    });
  wait(0.5);
  const all = [...peek(a.bufferPtr, 3000), ...peek(b.bufferPtr, 3000)];
  eq(calls.length, 1);
  ok(all.every((v, i) => i < 50 || Math.abs(v - all[i - 1]) <= 3));
});

claim("Completion Routines", "The routine may change the error field", LC, () => {
  device();
  const p = recording({
    count: 600,
    completionRoutine: mac.input.NewSICompletionProc((q) => {
      q.error = -1234;
    }),
  });
  wait(0.2);
  eq(p.error, -1234);
});

claim(
  "Interrupt Routines",
  "It gets the block, 512 bytes and their peak, and what it writes is what is stored",
  LC,
  () => {
    device();
    set("lmet", w(1));
    let seen: unknown;
    const p = recording({
      count: 2048,
      interruptRoutine: mac.input.NewSIInterruptProc((q, at, peak, n) => {
        seen = [q.address, n, peak > 100];
        poke(at, zeros(n).fill(7));
      }),
    });
    wait(0.3);
    eq(seen, [p.address, 512, true]);
    ok(peek(p.bufferPtr, 2048).every((b) => b === 7));
  },
);

claim("Interrupt Routines", "It sees raw samples, and compression comes after", LC, () => {
  device();
  set("comp", chars("MAC3"));
  const p = recording({
      count: 1000,
      interruptRoutine: mac.input.NewSIInterruptProc((_, at, __, n) => poke(at, zeros(n).fill(128))),
    }),
    out = ptr(3000);
  wait(0.3);
  mac.sound.Exp1to3(p.bufferPtr, out, 500, 0, 0, 1, 1);
  ok(level(peek(out, 3000)) < 2);
});

claim(
  "siDeviceBufferInfo",
  "In continuous recording, the interrupt routine also sees what came between two calls",
  LC,
  () => {
    device();
    set("cont", w(1));
    record(1024);
    wait(0.2);
    const p = recording({
      count: 8000,
      interruptRoutine: mac.input.NewSIInterruptProc((_, at, __, n) => poke(at, zeros(n).fill(7))),
    });
    wait(0.5);
    ok(peek(p.bufferPtr, 8000).every((b) => b === 7));
  },
);

claim("siContinuous", "Turning it off stops the saving of samples between calls", LC, () => {
  device();
  set("cont", w(1));
  record(1024);
  set("cont", w(0));
  wait(0.5);
  ok(timed(() => record(4451)) > 0.17);
});

claim("SPBStopRecording", "It calls the completion routine, with abortErr and the count so far", LC, () => {
  device();
  const p = recording({ count: 50000 });
  wait(0.3);
  eq(mac.input.SPBStopRecording(dev), 0);
  wait(0.05);
  eq(
    calls.map((k) => k.error),
    [-27],
  );
  near(p.count, 6676, 600);
  near(p.milliseconds, 300, 30);
  eq(mac.input.SPBGetRecordingStatus(dev).recordingStatus, -27);
});

claim("SPBStopRecording", "It may be called from the interrupt routine", LC, () => {
  device();
  let n = 0;
  const p = recording({
    count: 50000,
    interruptRoutine: mac.input.NewSIInterruptProc(() => {
      if (++n === 3) mac.input.SPBStopRecording(dev);
    }),
  });
  wait(0.3);
  eq([n, p.error, calls.length], [3, -27, 1]);
});

claim("SPBPauseRecording", "What comes during a pause is not stored", LC, () => {
  device(joined(wave(0.25, 300), wave(0.2, 1000), wave(1, 300)));
  const p = recording({ count: 9000 });
  wait(0.2);
  mac.input.SPBPauseRecording(dev);
  wait(0.3);
  mac.input.SPBResumeRecording(dev);
  wait(0.4);
  eq(p.count, 9000);
  ok(
    tone(
      peek(p.bufferPtr, 9000).map((v) => v - 128),
      1000,
      HZ,
    ) < 2,
  );
});

claim("SPBPauseRecording", "Without an asynchronous recording it has no effect", LC, () => {
  device();
  mac.input.SPBPauseRecording(dev);
  const p = recording({ count: 2000 });
  wait(0.3);
  eq(p.error, 0);
});

claim("SPBGetRecordingStatus", "It gives the totals and the progress, and a status of 0 at the end", LC, () => {
  device();
  set("lmet", w(1));
  recording({ milliseconds: 1000 });
  wait(0.5);
  const s = mac.input.SPBGetRecordingStatus(dev);
  ok(s.recordingStatus > 0 && s.meterLevel > 100, s);
  near(s.totalSamplesToRecord, HZ, 2);
  near(s.totalMsecsToRecord, 1000, 1);
  near(s.numberOfSamplesRecorded, HZ / 2, 600);
  near(s.numberOfMsecsRecorded, 500, 30);
  wait(0.6);
  eq(mac.input.SPBGetRecordingStatus(dev).recordingStatus, 0);
});

claim("SPBSetDeviceInfo", "Changing the rate during a recording gives siDeviceBusyErr", LC, () => {
  device();
  recording({ count: 50000 });
  eq(set("srat", l(R11)), -227);
});
