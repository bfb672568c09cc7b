// The system's own synthesizers, drivers and components are held to the same rules, through the same entry points.
import { expect, test } from "vitest";
import { boot } from "../../../roms-free/host/boot.ts";
import { bootForValidation } from "../../../roms-free/host/validation-boot.ts";
import { examineComponent } from "../../../roms-free/host/validator/component/examine.ts";
import { examineDriver } from "../../../roms-free/host/validator/driver/examine.ts";
import { Examination } from "../../../roms-free/host/validator/examination.ts";
import { examineSynthesizer } from "../../../roms-free/host/validator/snth/examine.ts";

const setting = { boot: bootForValidation, resources: [], model: "ii", soundManager: "3.0" } as const;

function expectClean(examination: Examination, somePassed: string[]) {
  const { findings, notChecked, passed } = examination.conclude("", "synth");
  expect([findings, notChecked]).toEqual([[], []]);
  expect(passed).toEqual(expect.arrayContaining(somePassed));
}

test.each([
  [1, "plus", "6.0.2"],
  [3, "ii", "2.0"],
  [5, "se", "2.0"],
  [1, "lc", "3.0"],
  [3, "ii", "3.0"],
  [5, "ii", "3.0"],
] as const)("synthesizer %d on %s under %s", (id, model, soundManager) => {
  const examination = new Examination({ ...setting, model, soundManager }, "snth");
  examineSynthesizer(examination, "synth", id);
  expectClean(examination, ["SNTH-3", "SNTH-20"]);
});

test.each([".SoundIn", ".InputCard"])("the driver %s", (name) => {
  const examination = new Examination({ ...setting, model: "lc", inputCard: true }, "driver");
  examineDriver(examination, ({ toolbox: { devices } }) => {
    const refNum = devices.units.named(name) ?? 0;
    devices.close(refNum);
    return refNum;
  });
  expectClean(examination, ["DRVR-21", "DRVR-30", "DRVR-32"]);
});

const components = boot({ keep: false }).system.components.registry.all.filter(
  ({ description }) => description.componentType !== "ttsc",
);

test.each(
  components.map(
    ({ id, description }) => [description.componentType, description.componentSubType, id, description] as const,
  ),
)("the component '%s' '%s'", (_type, _subType, id, description) => {
  const examination = new Examination(setting, "component");
  examineComponent(examination, { description, register: () => id });
  expectClean(examination, ["COMP-4", "COMP-6"]);
});
