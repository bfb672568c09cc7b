// The Sound Manager (Reekes, 1988): modifiers and 'snth' resources.

import { handle, u32 } from "../rig/bytes.ts";
import { addSnth, control, ids, now, open, put, timed, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { cut, hear, length, middle, next, pitch, silent } from "../rig/listening.ts";
import { about, eq, II6, mac, near, ok, PLUS6 } from "../rig/machine.ts";
import {
  CALLBACK,
  EMPTY,
  FLUSH,
  FREE,
  FREQ,
  format1,
  HOWOFTEN,
  INIT,
  NEXT,
  NOTE,
  NULL,
  PAUSE,
  QUIET,
  REST,
  RESUME,
  TICKLE,
  TIMBRE,
  VERSION,
  WAKEUP,
} from "../rig/sounds.ts";

const claim = claimsOf("6.0.2");

claim("Bugs: 'snth' IDs", "The II's synthesizers are resources 1, 3 and 5, not $801 and up", II6, () =>
  eq(
    [1, 3, 5, 0x801, 0x805].map((id) => +!!mac.toolbox.GetResource("snth", id)),
    [1, 1, 1, 0, 0],
  ),
);

claim("Table 2", "The Plus's synthesizers are resources $1001 and $1005", PLUS6, () =>
  ok(mac.toolbox.GetResource("snth", 0x1001) && mac.toolbox.GetResource("snth", 0x1005)),
);

for (const [m, base] of [
  [II6, 0x800],
  [PLUS6, 0x1000],
])
  claim("The 'snth' Resource", `An ID is tried with $${base.toString(16)} added, and else as it is`, m, () => {
    const seen = [];
    for (const id of [0x100, 0x900, 0x1100, 0x101])
      addSnth(id, (_, c) => {
        if (c.cmd === INIT) seen.push(id);
        return false;
      });
    mac.sound.SndDisposeChannel(open(0x100), true);
    open(0x101);
    eq(seen, [0x100 + base, 0x101]);
  });

const spy = (c, log = [], init = 0) => {
  eq(
    mac.sound.SndAddModifier(
      c,
      (_, k) => {
        log.push([k.cmd, k.param1, k.param2]);
        return false;
      },
      0,
      init,
    ),
    0,
  );
  return log;
};

const numbers = (log) => log.map((k) => k[0]);

claim("initCmd", "A modifier is first sent initCmd, with the init option", II6, () =>
  eq(spy(open(1), [], 1234), [[INIT, 0, 1234]]),
);

claim("SndDisposeChannel", "With quietNow, the channel gets flushCmd, quietCmd and freeCmd", II6, () => {
  const c = open(1),
    log = spy(c);
  mac.sound.SndDisposeChannel(c, true);
  eq(numbers(log), [INIT, FLUSH, QUIET, FREE]);
});

claim("SndDisposeChannel", "Without quietNow it sends no flushCmd, and waits for the queue", II6, () => {
  const c = open(1),
    log = spy(c);
  put(c, NOTE, 600, 60);
  ok(timed(() => mac.sound.SndDisposeChannel(c, false)) > 0.28);
  eq(
    numbers(log).filter((n) => n !== EMPTY),
    [INIT, NOTE, QUIET, FREE],
  );
});

claim("SndAddModifier", "A new modifier goes in front of the older ones, and is the channel's firstMod", II6, () => {
  const c = open(1),
    order = [];
  let stub: unknown;
  for (const n of [1, 2])
    mac.sound.SndAddModifier(c, (_, k, m) => {
      if (k.cmd === REST) order.push(n);
      if (n === 2) stub = m.address;
      return false;
    });
  put(c, REST, 1);
  wait(0.05);
  eq(order, [2, 1]);
  eq(u32(c + 4), stub);
});

claim("Modifier", "It can transpose by altering the command", II6, () => {
  const c = open(1);
  mac.sound.SndAddModifier(c, (_, k) => {
    if (k.cmd === FREQ) k.param2 += 12;
    return false;
  });
  put(c, FREQ, 0, 57);
  about(pitch(next().left), 440);
});

claim("Modifier", "A nullCmd removes a command, and is never shown to a modifier", II6, () => {
  const c = open(1),
    log = spy(c);
  mac.sound.SndAddModifier(c, (_, k) => {
    if (k.cmd === FREQ) k.cmd = NULL;
    return false;
  });
  put(c, FREQ, 0, 57);
  put(c, NULL);
  ok(silent(next().left));
  eq(numbers(log), [INIT]);
});

claim("requestNextCmd", "TRUE brings requestNextCmd, which counts the requests in a row", II6, () => {
  const c = open(1),
    counts = [];
  mac.sound.SndAddModifier(c, (_, k) => {
    if (k.cmd === NEXT) {
      counts.push(k.param1);
      k.cmd = CALLBACK;
      return counts.length < 3;
    }
    return k.cmd === REST;
  });
  put(c, REST, 1);
  wait(0.1);
  eq(counts, [1, 2, 3]);
  eq(ids(), [1, 2, 3]);
});

claim("ModifierStub", "userInfo is kept from one call to the next", II6, () => {
  const c = open(1);
  let kept: unknown;
  mac.sound.SndAddModifier(c, (_, k, m) => {
    if (k.cmd === INIT) m.userInfo = 99;
    else kept = m.userInfo;
    return false;
  });
  now(c, QUIET);
  eq(kept, 99);
});

/** A modifier that turns timbreCmd 1 into howOftenCmd and timbreCmd 2 into wakeUpCmd, each of 0.1 s. */
function ticker(onTickle = () => {}) {
  const c = open(1),
    ticks = [];
  mac.sound.SndAddModifier(c, (_, k, m) => {
    if (k.cmd === TIMBRE) Object.assign(k, { cmd: k.param1 === 1 ? HOWOFTEN : WAKEUP, param1: 200, param2: m.address });
    else if (k.cmd === TICKLE) {
      ticks.push(mac.seconds);
      onTickle(k);
    }
    return false;
  });
  return [c, ticks];
}

claim("howOftenCmd", "It brings a tickleCmd every period", II6, () => {
  const [c, t] = ticker();
  put(c, TIMBRE, 1);
  wait(0.55);
  eq(t.length, 5);
  near(t[4] - t[0], 0.4, 0.005);
});

claim("wakeUpCmd", "It brings one tickleCmd", II6, () => {
  const [c, t] = ticker();
  put(c, TIMBRE, 2);
  wait(0.55);
  eq(t.length, 1);
});

claim("wakeUpCmd", "It cancels a howOftenCmd", II6, () => {
  const [c, t] = ticker();
  put(c, TIMBRE, 1);
  put(c, TIMBRE, 2);
  wait(0.55);
  eq(t.length, 1);
});

claim("tickleCmd", "A modifier's own wake-up resumes a paused channel", II6, () => {
  const [c] = ticker();
  put(c, TIMBRE, 2);
  put(c, PAUSE);
  put(c, CALLBACK, 1);
  wait(0.05);
  eq(ids(), []);
  wait(0.2);
  eq(ids(), [1]);
});

claim("FAQ", "A modifier that answers each tickleCmd with a note is a metronome", II6, () => {
  const [c] = ticker((k) => Object.assign(k, { cmd: NOTE, param1: 40, param2: 81 }));
  put(c, TIMBRE, 1);
  const x = hear(0.62).left;
  let clicks = 0,
    was = false;
  for (let t = 0; t < 0.61; t += 0.01) {
    const is = length(cut(x, t, t + 0.01)) > 0;
    if (is && !was) clicks++;
    was = is;
  }
  near(clicks, 5, 1);
});

claim("emptyCmd", "It follows a resumeCmd when nothing else is queued", II6, () => {
  const log = [];
  addSnth(0x100, (_, k) => {
    log.push(k.cmd);
    return false;
  });
  const c = open(0x100);
  put(c, PAUSE);
  now(c, RESUME);
  wait(0.05);
  eq(log.slice(-2), [RESUME, EMPTY]);
});

claim("Format 1", "IDs after the first are installed as modifiers, each with its own option", II6, () => {
  let init: unknown;
  addSnth(0x100, (_, k) => {
    if (k.cmd === INIT) init = k.param2;
    if (k.cmd === NOTE) k.param2 += 12;
    return false;
  });
  eq(mac.sound.SndPlay(0, handle(format1([[1], [0x100, 55]], [[NOTE, 400, 57], [QUIET]]))), 0);
  eq(init, 55);
  about(pitch(middle(hear().left)), 440);
});

claim("SndControl", "It reaches a modifier by its resource ID", II6, () => {
  addSnth(0x100, (_, k) => {
    k.param2 = 0x30004;
    return false;
  });
  eq(control(0x100, VERSION).param2, 0x30004);
});

claim("SndAddModifier", "A modifier resource is locked, and its state restored with the channel", II6, () => {
  const h = addSnth(0x100, () => false),
    c = open(1);
  mac.sound.SndAddModifier(c, 0, 0x100);
  const during = mac.toolbox.HGetState(h) & 0x80;
  mac.sound.SndDisposeChannel(c, true);
  eq([during, mac.toolbox.HGetState(h) & 0x80], [0x80, 0]);
});

for (const first of [false, true])
  claim(
    "Bugs: SndAddModifier",
    first
      ? "A shared modifier that was locked beforehand stays locked"
      : "Disposing of one channel unlocks a shared modifier",
    II6,
    () => {
      const h = addSnth(0x100, () => false),
        cs = [open(3), open(3)];
      if (first) mac.toolbox.HLock(h);
      for (const c of cs) mac.sound.SndAddModifier(c, 0, 0x100);
      mac.sound.SndDisposeChannel(cs[0], true);
      eq(mac.toolbox.HGetState(h) & 0x80, first ? 0x80 : 0);
    },
  );
