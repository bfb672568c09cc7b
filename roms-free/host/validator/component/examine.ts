// The checks of a sound or audio component.

import * as k from "../../../../sound-manager/components/constants.ts";
import { type RuleID, rules } from "../../../../sound-manager/validator/rules.ts";
import type { Bench } from "../bench.ts";
import type { CheckOptions, Examination } from "../examination.ts";
import { blockedBy } from "../examination.ts";
import { keepAccounts } from "../heap-trials.ts";
import { checkAudioInfo, checkVolumeAndMute } from "./audio.ts";
import * as common from "./common.ts";
import { OpenRefused, type Specimen, SubjectInstance } from "./instance.ts";
import * as output from "./output.ts";
import * as protocol from "./protocol.ts";
import * as signals from "./signals.ts";
import { UtilityInstance } from "./utility.ts";

const COMP = (...numbers: number[]): RuleID[] => rules("COMP", ...numbers);

/** Runs `work` on a fresh instance, unless one of the rules in `after` is broken. */
type Check<T> = (
  doing: string,
  judged: RuleID[],
  work: (instance: T) => void,
  after?: RuleID[],
  on?: CheckOptions["on"],
) => void;

function checker<T extends SubjectInstance>(
  examination: Examination,
  specimen: Specimen,
  open: (bench: Bench, component: number) => T,
  needs: RuleID[] = [],
): Check<T> {
  const isOutput = specimen.description.componentType === k.kSoundHardwareType;
  return (doing, judged, work, after = [], on) => {
    const use = (bench: Bench): void => {
      const instance = open(bench, specimen.register(bench));
      work(instance);
      instance.close();
    };
    const options = { after: [...needs.filter((rule) => !judged.includes(rule)), ...after], on };
    examination.check(doing, judged, (bench) => common.leavingNothingOpen(bench, isOutput, () => use(bench)), options);
  };
}

const CLOSING = COMP(12, 28, 30);
const AT_INTERRUPT_TIME = [...COMP(13), ...rules("CODE", 5)];

function examineUtility(examination: Examination, specimen: Specimen): void {
  const { description } = specimen;
  const check = checker(examination, specimen, (bench, component) => new UtilityInstance(bench, component), COMP(18));
  check("giving it a source", [...COMP(18), ...CLOSING], protocol.checkSource);
  check("sending an unassigned selector", COMP(6), common.checkLowSelector);
  check("sending an unassigned selector", COMP(7), common.checkHighSelector);
  check(
    "sending an unknown information selector",
    COMP(14, 15),
    (link) => common.checkUnknownInfo(link, link.source),
    COMP(7),
  );
  check("getting and setting information", COMP(16, 17), (link) => common.checkInfo(link, link.source), COMP(14, 15));
  if (description.componentType !== k.kSoundComponentType) {
    check("asking for 'cmfa'", COMP(26), protocol.checkCompressionInfo, COMP(14));
  }
  const playing = [...COMP(5, 14, 19, 20, 21, 27), ...AT_INTERRUPT_TIME, ...CLOSING];
  check("pulling a sound through it", playing, (link) => protocol.checkData(link, description));
  const after = COMP(18, 19, 20, 21);
  check("timing it", ["CODE-8"], signals.checkSpeed, after, "every");
  check("pausing and stopping a sound", COMP(23, 24), protocol.checkStopAndPause, after);
  examination.check(
    "pulling from two instances",
    COMP(29),
    (bench) => protocol.checkIndependence(bench, specimen.register(bench)),
    { after },
  );

  // These would take long, or only find again that it keeps or shares what it should not.
  const echoes = [...COMP(23, 29), "CODE-8" as const].filter((rule) => examination.has(rule));
  if (echoes.length > 0) return void examination.skip(COMP(33, 34, 35), blockedBy(echoes[0]));
  const sound = [...after, ...COMP(26)];
  check("playing short and long sounds", COMP(33), signals.checkFidelity, sound);
  check("giving it one sound whole, and in pieces", COMP(34), signals.checkBlocks, sound);
  check("playing a sound after another", COMP(35), signals.checkSecondSound, sound);
  const output = (bench: Bench): string => signals.render(new UtilityInstance(bench, specimen.register(bench))).join();
  examination.checkSoiled("pulling a sound through it", output, { after: sound });
}

/** Opens and closes it, and uses it in between if it has nothing to do with the hardware. */
function cycle(bench: Bench, component: number, isUtility: boolean): void {
  try {
    const instance = isUtility ? new UtilityInstance(bench, component) : new SubjectInstance(bench, component);
    if (instance instanceof UtilityInstance && !bench.starved) signals.render(instance);
    instance.close();
  } catch (error) {
    if (!(error instanceof OpenRefused)) throw error;
  }
}

function examineMemory(examination: Examination, specimen: Specimen, isUtility: boolean): void {
  const after = [...rules("CODE", 1, 2, 4), ...COMP(4, 12, 18, 19, 20, 21)];
  examination.checkStarved("opening it", (bench) => cycle(bench, specimen.register(bench), isUtility), { after });
  if (examination.has("COMP-30")) return;
  const twice = (bench: Bench): void => {
    const component = specimen.register(bench);
    // What the first instance leaves may be meant for all of them.
    cycle(bench, component, isUtility);
    const settle = keepAccounts(bench);
    cycle(bench, component, isUtility);
    settle({ memory: "CODE-10", tasks: "CODE-10" });
  };
  examination.check("opening and closing it twice", ["CODE-10"], twice, { after, on: "first" });
}

function examineOutput(examination: Examination, specimen: Specimen, isMixer: boolean): void {
  const check = checker(
    examination,
    specimen,
    (bench, component) => new output.OutputInstance(bench, component, isMixer),
    COMP(11),
  );
  let hasSource = !isMixer;
  check("initializing it", [...(isMixer ? [] : COMP(11)), ...CLOSING], (device) => {
    hasSource = device.hasSource;
  });
  check("sending an unassigned selector", COMP(6), common.checkLowSelector);
  if (hasSource) check("sending an unassigned selector", COMP(7), common.checkHighSelector);
  check("adding and removing two sources", COMP(25), output.checkTwoSources, COMP(7));

  const after = COMP(7, 25);
  check(
    "sending an unknown information selector",
    COMP(14, 15),
    (device) => common.checkUnknownInfo(device, device.addSource()),
    after,
  );
  check("getting and setting information", COMP(16, 17), (device) => common.checkInfo(device, device.addSource()), [
    ...after,
    ...COMP(14, 15),
  ]);
  check("sending Start, Stop and Pause with nothing playing", COMP(22), output.checkIdleCommands, after);
  check("playing a sound", [...COMP(14, 21), ...AT_INTERRUPT_TIME, ...CLOSING], output.checkPlaying, after, "every");
  if (isMixer) return;
  check("listening to it", COMP(36), output.checkHeard, COMP(7, 21, 22, 25), "every");
  check("playing a tone", COMP(33), output.checkSquareWave, COMP(7, 21, 22, 24, 25));
  check("playing with kSourcePaused", COMP(24), output.checkPausedStart, COMP(7, 21, 22, 25));
  check("pausing and stopping a sound", COMP(23), output.checkOutputStopAndPause, COMP(7, 21, 22, 24, 25));
}

/** Returns false if it declines to be registered. */
export function examineComponent(examination: Examination, specimen: Specimen): boolean {
  const { componentType, componentSubType } = specimen.description;
  const isOutput = componentType === k.kSoundHardwareType;
  const isAudio = componentType === k.kAudioComponentType;
  const standard = [...COMP(3, 4, 5, 8, 9), ...(isOutput || isAudio ? [] : COMP(10))];
  const stays = examination.check(
    "opening it, asking what it is, and closing it",
    standard,
    (bench) => common.checkStandardCalls(bench, specimen),
    { on: "every" },
  );
  if (stays === false) examination.giveUp("it declines to be registered on this machine");

  const check = checker(examination, specimen, (bench, component) => new SubjectInstance(bench, component));
  const mixes = isOutput || componentType === k.kMixerType;
  const isUtility = !mixes && !isAudio && componentSubType !== k.kSndSourceSubType;
  if (mixes) {
    examineOutput(examination, specimen, !isOutput);
  } else if (isAudio) {
    check("sending an unassigned selector", COMP(6), common.checkLowSelector);
    check("asking what the port can do", [...COMP(31), ...CLOSING], checkAudioInfo);
    check("setting and getting volume and mute", COMP(32), checkVolumeAndMute);
  } else if (!isUtility) {
    // The start of a chain has no source to delegate to, or to pull from.
    check("sending an unassigned selector", [...COMP(6), ...CLOSING], common.checkLowSelector);
  } else {
    examineUtility(examination, specimen);
  }
  examineMemory(examination, specimen, isUtility);
  return stays !== false;
}
