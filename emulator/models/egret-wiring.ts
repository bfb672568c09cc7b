import type { Timed } from "../../devices/chip.ts";
import type { Dfac } from "../../devices/dfac.ts";
import { Egret, PSEUDO_PACKET, SEND_DFAC } from "../../devices/egret.ts";
import type { Via } from "../../devices/via/via.ts";
import { hex } from "../hex.ts";
import type { Board } from "./board.ts";

/** The chip that feeds the DFAC catches up before the change, and afterwards finds what play-through gives it to do. */
export function loadDfac(board: Board, dfac: Dfac, sound: Timed, settings: number, now: number): void {
  sound.catchUp(now);
  dfac.set(settings, now);
  sound.catchUp(now);
  board.scheduler.book(sound.nextEvent);
}

/** VIA1 of the LC family. Of the Egret's commands, only the one that sets the DFAC has to do with sound. */
export function via1WithEgret(board: Board, modelId: number, dfac: Dfac, sound: Timed): Via {
  const via1: Via = board.via1({
    readA: () => modelId,
    readB: () => egret.portB,
    driveB(pins, tick) {
      egret.drive(pins, tick);
      board.scheduler.book(egret.nextEvent);
    },
  });
  const egret: Egret = new Egret(via1, (packet, now) => {
    const [type, command, settings] = packet;
    if (type !== PSEUDO_PACKET || command !== SEND_DFAC || packet.length !== 3) {
      const bytes = packet.slice(0, 4).map((byte) => hex(byte, 2));
      board.refusal("Egret")(`the packet ${bytes.join(" ")}${packet.length > 4 ? " ..." : ""}`);
    }
    loadDfac(board, dfac, sound, settings, now);
    return [type, 0, command];
  });
  board.scheduler.add(egret);
  return via1;
}
