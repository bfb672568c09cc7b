// Inside Macintosh: Sound, chapter 2: play from disk.

import { fix, handle, peek, ptr } from "../rig/bytes.ts";
import { ids, now, open, own, play, put, status, timed, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { aiff, file, startFile, steps } from "../rig/files.ts";
import { contains, hear, length, middle, next, pitch, silent } from "../rig/listening.ts";
import { about, calls, eq, II2, II3, mac, near, ok, on, PLUS2 } from "../rig/machine.ts";
import { CALLBACK, cmpHeader, mace, QUIET, sampled, sine, stdHeader, WAIT } from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

for (const m of [II2, II3]) {
  claim("Listing 1-2", "With no channel, a file plays to its end before the call returns", m, () => {
    const d = sine(1.2);
    eq(mac.sound.SndStartFilePlay(0, file(aiff(d)), 0, 20480), 0);
    ok(mac.seconds > 1.2);
    ok(contains(hear().dac, d));
  });

  claim("SndStartFilePlay", "Asynchronous play with no channel gives badChannel", m, () =>
    eq(startFile(0, file(aiff(sine(0.1)))), -205),
  );

  claim("SndStartFilePlay", "The completion routine runs once, at the end, with the channel", m, () => {
    const c = open(),
      t = mac.seconds;
    eq(startFile(c, file(aiff(sine(0.5)))), 0);
    wait(1);
    eq(
      calls.map((k) => k.chan),
      [c],
    );
    near(calls[0].at - t, 0.5, 0.1);
  });

  claim("SndStartFilePlay", "With fRefNum 0 it plays the resource resNum", m, () => {
    const d = sine(1.2);
    mac.toolbox.AddResource(handle(sampled(stdHeader(d))), "snd ", 9000, "");
    eq(mac.sound.SndStartFilePlay(0, 0, 9000), 0);
    ok(contains(hear().dac, d));
  });

  claim("Playing Selections", "Only the seconds from selStart to selEnd play", m, () => {
    mac.sound.SndStartFilePlay(0, file(aiff(steps())), 0, 0, 0, {
      unitType: 0,
      selStart: fix(1.25),
      selEnd: fix(1.75),
    });
    const x = hear().left;
    about(pitch(middle(x)), 600);
    near(length(x), 0.5, 0.02);
  });

  claim("Playing Selections", "A selection works on a resource too", m, () => {
    mac.toolbox.AddResource(handle(sampled(stdHeader(steps()))), "snd ", 9000, "");
    mac.sound.SndStartFilePlay(0, 0, 9000, 0, 0, { unitType: 0, selStart: fix(2.25), selEnd: fix(2.5) });
    const x = hear().left;
    about(pitch(middle(x)), 900);
    near(length(x), 0.25, 0.02);
  });

  claim("SCStatus", "During a selection the three times count from the start of the sound", m, () => {
    const c = open();
    startFile(c, file(aiff(steps())), { unitType: 0, selStart: fix(1), selEnd: fix(2.5) });
    wait(1);
    const s = status(c);
    near(s.scStartTime, fix(1), 4);
    near(s.scEndTime, fix(2.5), 4);
    near(s.scCurrentTime / 65536, 2, 0.5);
    wait(1);
    eq([status(c).scEndTime, status(c).scCurrentTime], [0, 0]);
  });

  claim("SndPauseFilePlay", "It toggles, shows in scChannelPaused, and loses nothing", m, () => {
    const c = open(),
      t = mac.seconds;
    startFile(c, file(aiff(sine(0.6))));
    wait(0.2);
    eq(mac.sound.SndPauseFilePlay(c), 0);
    eq(status(c).scChannelPaused, true);
    wait(0.1);
    eq(length(next(0.3).left), 0);
    mac.sound.SndPauseFilePlay(c);
    eq(status(c).scChannelPaused, false);
    wait(1);
    near(calls[0].at - t, 1.1, 0.1);
  });

  claim("SndPauseFilePlay", "Without a play from disk it gives channelNotBusy", m, () => {
    const c = open();
    play(c, sine(0.3));
    eq(mac.sound.SndPauseFilePlay(c), -211);
  });

  claim("SndStopFilePlay", "With quietNow it stops at once and frees its memory", m, () => {
    const c = open(),
      f = file(aiff(steps()));
    play(c, sine(0.01));
    wait(0.1);
    const free = mac.toolbox.FreeMem();
    startFile(c, f);
    wait(0.2);
    ok(timed(() => eq(mac.sound.SndStopFilePlay(c, true), 0)) < 0.1);
    near(mac.toolbox.FreeMem(), free, 200);
    ok(silent(next().left));
  });

  claim("SndStopFilePlay", "Without quietNow it returns when the sound is over", m, () => {
    const c = open();
    startFile(c, file(aiff(sine(0.6))));
    near(
      timed(() => mac.sound.SndStopFilePlay(c, false)),
      0.6,
      0.1,
    );
  });

  claim(
    "Releasing Sound Channels",
    "Disposing of a channel that plays from disk runs the completion routine",
    m,
    () => {
      const c = open();
      startFile(c, file(aiff(steps())));
      wait(0.2);
      mac.sound.SndDisposeChannel(c, true);
      wait(0.1);
      eq(ids(), ["done"]);
    },
  );

  claim("quietCmd", "It ends a play from disk", m, () => {
    const c = open();
    startFile(c, file(aiff(steps())));
    wait(0.2);
    now(c, QUIET);
    wait(0.1);
    ok(silent(next().left));
  });

  claim("Sound Data", "SndStartFilePlay plays a compressed resource", m, () => {
    const d = mace(sine(0.5, 300));
    mac.toolbox.AddResource(handle(sampled(cmpHeader(d, d.length / 2))), "snd ", 9000, "");
    eq(mac.sound.SndStartFilePlay(0, 0, 9000), 0);
    near(length(hear().left), 0.5, 0.02);
  });
}

claim("Listing 2-23", "A queue of one command is enough for a play from disk", II3, () => {
  const { at } = own(1);
  eq(startFile(at, file(aiff(sine(0.2)))), 0);
  wait(0.5);
  eq(ids(), ["done"]);
});

claim("SndStartFilePlay", "Without the sound chip there is no play from disk", PLUS2, () =>
  ok(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.1)))) < 0),
);

claim("SndStartFilePlay", "An unknown compression gives siInvalidCompression", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.1), { type: "ACE2" }))), -223),
);

claim("SndStartFilePlay", "A file that is not AIFF gives badFileFormat", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(sine(0.1))), -208),
);

claim("SndStartFilePlay", "A missing resource gives resProblem", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, 0, 9999), -204),
);

claim("SndStartFilePlay", "A second play on one channel gives channelBusy", II3, () => {
  const c = open();
  startFile(c, file(aiff(steps())));
  eq(startFile(c, file(aiff(sine(0.1)))), -209);
});

claim("SndStartFilePlay", "A tiny buffer gives buffersTooSmall", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.3))), 0, 16), -210),
);

claim("SndStartFilePlay", "A buffer that memory cannot hold gives notEnoughBufferSpace", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.3))), 0, 0xf00000), -207),
);

claim("SndStartFilePlay", "The caller's buffer is used, and nothing past bufferSize", II3, () => {
  const b = ptr(20500),
    d = sine(1.5);
  eq(mac.sound.SndStartFilePlay(0, file(aiff(d)), 0, 20480, b), 0);
  ok(contains(hear().dac, d));
  ok(peek(b, 20480).some(Boolean) && !peek(b + 20480, 20).some(Boolean));
});

claim("Audio Selection Records", "A start after the end is an error", II3, () => {
  const e = mac.sound.SndStartFilePlay(0, file(aiff(steps())), 0, 0, 0, {
    unitType: 0,
    selStart: fix(2),
    selEnd: fix(1),
  });
  ok(e < 0, e);
});

claim("Audio Selection Records", "With unitTypeNoSelection the times are ignored", II3, () => {
  mac.sound.SndStartFilePlay(0, file(aiff(sine(0.4))), 0, 0, 0, { unitType: 0xffff, selStart: fix(2), selEnd: fix(1) });
  near(length(hear().left), 0.4, 0.02);
});

claim("SndPauseFilePlay", "It may be called at interrupt time", II3, () => {
  const c = open();
  let e: unknown;
  startFile(c, file(aiff(steps())));
  const k = mac.sound.SndNewChannel(1, 0, () => {
    e = mac.sound.SndPauseFilePlay(c);
  });
  put(k, WAIT, 200);
  put(k, CALLBACK);
  wait(0.3);
  eq([e, status(c).scChannelPaused], [0, true]);
});

const bigResource = () => {
  const data = sampled(stdHeader(sine(6)));
  on({ ...II3, with: [{ type: "snd ", id: 9000, name: "", attributes: 0, data }] });
};

claim(
  "SndStartFilePlay",
  "A resource is played from disk through the buffers, so it need not fit in memory",
  II3,
  () => {
    bigResource();
    mac.faults.fillHeap({ leave: 80000 });
    eq(mac.sound.SndStartFilePlay(0, 0, 9000, 20480), 0);
    near(length(hear().left), 6, 0.05);
  },
);

claim("SndStartFilePlay", "A file is played from disk through the buffers, so it need not fit in memory", II3, () => {
  const f = file(aiff(sine(6)));
  mac.faults.fillHeap({ leave: 80000 });
  eq(mac.sound.SndStartFilePlay(0, f, 0, 20480), 0);
  near(length(hear().left), 6, 0.05);
});

claim(
  "SndStopFilePlay",
  "Memory that was allocated internally is released when a resource's play is stopped",
  II3,
  () => {
    bigResource();
    const c = open(),
      free = mac.toolbox.PurgeSpace().total;
    mac.sound.SndStartFilePlay(c, 0, 9000, 0, 0, 0, 0, true);
    wait(0.2);
    mac.sound.SndStopFilePlay(c, true);
    near(mac.toolbox.PurgeSpace().total, free, 2000);
  },
);
