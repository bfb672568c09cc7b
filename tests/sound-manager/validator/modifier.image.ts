// Built from modifier.s by `npm run build:68k`.

import { patched } from "../../patched.ts";

export const image: string = `
AAABAAAAAfYAAAD2AAAAOgAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAPJO
VgAASOcAOEzuHAAACEJuABRhDkzfHABOXiBfT+8ADE7QMhMMQQABZ0YMQQAYZgg3fAABAAJOdQxBABlmCid8AAEAAAAETnUiagAIDEEAAmcAACoiUQxB
AChnAAAmDEEAFWcAAD4MQQADZwAAbE51cBSjIqApJUgACE51IEmgI051I2sABAAOQekAElJQMBDRawACHXwAAQAUTnUAAAAAAAAMawABAAJmHDa8ACg3
fAAyAAJwDNCpAA4nQAAEHXwAAQAUTnU2vAAXJ0oABE51NrwACnQIYAR0AE51IHgCZjA8AXFygBCBVIjSAlHI//hOdQAAAAAAAAAAAAAAAAAAAAAAAAAA
AAAAAAAcADIAAHNudGgAAAAKASwAAAAAAAAAAAAAB1N1YmplY3Q=`;

const patch = (text: string) => patched(image, text);

export const variants = {
  popsNothing: patch(`
g6aXH0AChEdievmCJb0IQNILMLxHUwxaigEA`),
  changesD3: patch(`
g6aXH0AChEdievlCl/TiAE0vedjSSxnj0EkxAA==`),
  leavesInterruptsMasked: patch(`
g6aXX0AChEdievlGl/TiBE0vBdjSC0MNO8PQSTMA`),
  setsNoResult: patch(`
g6aXT6BwG6Hp5R1qehlNK7jSCgA=`),
  returnsTrueInLowByte: patch(`
G00vgzO92A7S9AIA`),
  crashesInInit: patch(`
g6aXH0AChEdievlCg/SiA08vGtD04gBNL3l+pV5/hnKKAQA=`),
  hangsInFree: patch(`
g6aXH0AChEdievlC0/SiAU0vDtD0koeaXhL+DbUUAwA=`),
  hangsInNote: patch(`
g6aXH0AChEdievlCl/TiAE0vedjSS8K/oZNiAA==`),
  crashesInNote: patch(`
g6aXX0AChEdievlGl/TiBE0vBdjSSwFD04Ghk2YA`),
  allocatesInNote: patch(`
g6aXP0AChEdievlBl/TiAk0vRdjSSwHLQrkF8kMn1QAA`),
  leavesStorageUnlocked: patch(`
g6aXL0AChEdievlAg/SiAU8vKtD0YgNNL1mQ9DI0UwsA`),
  leaks: patch(`
g6aXL0AChEdievlA0/SiAk0vNtD0koWeXoZSagEA`),
  freesTwice: patch(`
g6aXX0AChEdievlG0/SiBU0vTtD0UoCZXoZamgEA`),
  trustsA5: patch(`
g6aXX0AChEdievlGl/TiBE0vBdjSS1Du/39DJ80AAA==`),
  eatsUnknownCommands: patch(`
g6aXH0AChEdievlCdHrxIDq96MDTiwY0vThA00ueU/DQTjEA`),
  neverStops: patch(`
g6aXP0AChEdievlB1/RSRE56gfAGT6oBAA==`),
  leavesRequest: patch(`
g6aXH0AChEdievlC1/SSR056Ado1aFIMAA==`),
  wakesNobody: patch(`
G00vwyq9+NA6vQAA`),
  sendsEmptyCmd: patch(`
g6aXX0AChEdievlG1/RSQMv0AsT8tE8zAA==`),
  writesStub: patch(`
g6aXX0AChEdievlGl/TiBE0vBdjSi9MqBp6hk2YA`),
  writesChannel: patch(`
g6aXX0AChEdievlGl/TiBE0vBdjSi1MOg8zQSTMA`),
  sharesState: patch(`
g6QXJlCaAQmPxPTyhwbpxQCeXnSg6cUDml7KkNOL4y8GLacAzFQDFB/0KQcA`),
  needsStorageForControl: patch(`
g6aXP0AChEdievlBdHrxUQCmCK8Jo6kGAA==`),
  overrunsStorage: patch(`
g6aXX0AChEdievlGl/TiBE0vBdjSi9NKBqGhk2YA`),
  writesThroughNil: patch(`
g6aXP0AChEdievlBl/TiAk0vRdjSy8QTThkMQkMn1QAA`),
  dawdles: patch(`
g6QXJlCaAQmPxPTyhy7pxQOaXsqwpRcDm////QqBcfln6KQcAA==`),
  leavesTask: patch(`
g6QXJlCaAQmPxPTyhwbpxQSeXgyg6cUDml7KkNOLQoAhSDfLAuOhl3IA`),
  keepsStaleAddress: patch(`
g6QXJiYgDcQjMr38Izq9+BFOLwpVDDFOGQxC0HSjB083WtB04wRNNwWQdOP8i0FHacLQTDsA`),
  synth: patch(`
g6aXH0AChEdievlCl/TiBE0vBbjTSwIDgxeV0wxTCQO1UwwA`),
  pausingSynth: patch(`
g6QXJh4gDcQjMb0wctAlvfhB00sT7vQCi3FYCsCdfoAquYH2D5pUBAA=`),
  answersNoVersion: patch(`
g6aXD0AChEdienlDdHoBxTl6egHSeNOJEzSdFOBOJwkMDF5UTitMJQzUTikA`),
  ignoresQuiet: patch(`
g6aXX0AChEdievlGl/TiBE0vBbjTSwIDg9dQSDMA`),
  crashesWithoutVoice: patch(`
g6aXX0AChEdievlGl/TiBE0vRbjTSwIDgxe10ozXH2iqYSphoHaaAQA=`),
};
