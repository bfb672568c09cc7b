import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sineWav } from "../fixtures.ts";
import { macsnd, scratchFolder } from "../macsnd.ts";

test("compare exits 0 if they agree, 1 if they do not and 2 if it cannot tell", () => {
  const [a, b, c] = [sineWav([440], 22050, 0.5), sineWav([440], 48000, 0.5), sineWav([660], 22050, 0.5)];
  const cwd = scratchFolder({ a, b, c, text: "words" });
  const same = macsnd(["compare", "a", "b", "--json"], { cwd });
  expect([same.status, same.json()]).toMatchObject([0, { ok: true, offsetSeconds: expect.closeTo(0, 4) }]);
  const other = macsnd(["compare", "a", "c", "--png", "x.png"], { cwd });
  expect([other.status, existsSync(join(cwd, "x.png"))]).toEqual([1, true]);
  expect(`${other.stdout}`).toMatch(/at 0\.0\d\d s of A: the sounds differ/);
  expect(macsnd(["compare", "a", "text"], { cwd }).status).toBe(2);
  expect(macsnd(["compare", "a", "b", "--png", "a"], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, "a"))).toEqual(Buffer.from(a));
});
