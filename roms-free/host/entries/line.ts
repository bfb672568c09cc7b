// For the command: the half of the line tap that can run on another thread. It loads no machine.
export { type Leader, type LineReel, ReelPlayer } from "../../../emulator/taps/line-reel.ts";
