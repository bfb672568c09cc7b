import { boot, OSErr } from "macsnd";
import { expect, test } from "vitest";
import { osType, ptr } from "../../../emulator/media/fields.ts";
import { osErr } from "../../../rom-shims/kernel/os-errors.ts";
import { arg, out } from "../../../rom-shims/kernel/parameters.ts";
import { pascal } from "../../../rom-shims/kernel/signature.ts";
import { joined, longs, words } from "../../bytes.ts";
import { resource } from "../fixtures.ts";

const GetIconFromSuite = pascal(
  "GetIconFromSuite",
  [out("theIconData", ptr), arg("theSuite", ptr), arg("theType", osType)],
  osErr,
  { trap: 0xabc9, selector: 0x0609 },
);

test("the OpenA... calls give the reason for a failure", () => {
  const { components } = boot({ keep: false });
  const refusing = components.RegisterComponent({ componentType: "test" }, () => OSErr.memFullErr);
  expect(components.OpenAComponent.exact(refusing, { value: 0 })).toBe(OSErr.memFullErr);
  expect(components.OpenAComponentResFile.exact(refusing, { value: 0 })).toBe(OSErr.resFNotFound);
  expect(components.OpenADefaultComponent.exact("none", "none", { value: 0 })).toBe(OSErr.invalidComponentID);
  expect(components.GetComponentInfo(components.OpenADefaultComponent("sdec", "MAC6")).componentSubType).toBe("MAC6");
});

test("a type's seed changes with components of that type alone", () => {
  const { components } = boot({ keep: false });
  const seeds = () => ["sdec", "test"].map((type) => components.GetComponentTypeModSeed(type));
  const before = seeds();
  components.RegisterComponent({ componentType: "test" }, () => 0);
  expect(seeds().map((seed, index) => seed === before[index])).toEqual([true, false]);
});

test("an extended 'thng' gives its icon family and its file", () => {
  const thing = joined(
    Buffer.from("testtesttest"),
    longs(0, 0),
    Buffer.from("code"),
    words(1),
    new Uint8Array(26),
    words(77),
  );
  const icons = ["ICN#", "ics#"].map((type) => resource(type, 77, new Uint8Array(64)));
  const { components, toolbox, system } = boot({
    with: [resource("thng", 1, thing), resource("code", 1, words(0x4e75)), ...icons],
  });
  const id = components.FindNextComponent(0, { componentType: "test" });
  const suite = components.GetComponentIconSuite(id);
  const member = (type) => system.guest.bind(GetIconFromSuite)(suite, type);
  expect([toolbox.GetHandleSize(member("ics#")), member("icl8")]).toEqual([64, 0]);
  expect(components.OpenAComponentResFile(id)).toBe(toolbox.CurResFile());
  expect(() => components.GetComponentIconSuite(components.FindNextComponent(0, { componentType: "mixr" }))).toThrow(
    "resNotFound",
  );
});
