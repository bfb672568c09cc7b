/* A modifier that makes a tune swing: of each pair of notes or rests, the first is longer and the second is shorter
 * and softer. An application links it with SndAddModifier(chan, NULL, 256, 0). */
#include "macsnd.h"

#define VERSION 0x00010000
#define LONGEST 0x7FFF /* half-milliseconds */

/* One copy of the code serves every channel, so whatever must be remembered hangs from the stub. */
typedef struct {
  Boolean offBeat;
  SInt16 amplitude; /* as the application set it */
  SndCommand held;  /* the note that follows our ampCmd */
} Swing;

static void stretch(Swing *swing, SndCommand *cmd) {
  SInt16 third = cmd->param1 / 3;
  if (swing->offBeat) cmd->param1 -= third;
  else cmd->param1 = cmd->param1 > LONGEST - third ? LONGEST : cmd->param1 + third;
  swing->offBeat = !swing->offBeat;
}

/* Whatever is left in `cmd` goes on down the chain. True asks for another turn, with requestNextCmd. */
static Boolean modify(SndChannel *chan, SndCommand *cmd, ModifierStub *stub) {
  /* These two come from SndControl, with no channel and no storage. */
  if (cmd->cmd == availableCmd) cmd->param1 = 1;
  if (cmd->cmd == versionCmd) cmd->param2 = VERSION;
  if (chan == NULL) return false;

  /* Only initCmd and freeCmd may use the Memory Manager. The rest come at interrupt time, so the block must not move. */
  if (cmd->cmd == initCmd) {
    Swing *fresh = NewPtrClear(sizeof(Swing));
    if (fresh) fresh->amplitude = 255;
    stub->userInfo = (SInt32)fresh;
  }
  Swing *swing = (Swing *)stub->userInfo;
  if (swing == NULL) return false; /* there was no memory, or this is a second freeCmd */

  switch (cmd->cmd) {
  case freeCmd:
    stub->userInfo = 0;
    DisposePtr(swing);
    break;
  case ampCmd:
    swing->amplitude = cmd->param1;
    break;
  case quietCmd:
    swing->offBeat = false;
    break;
  case restCmd:
    stretch(swing, cmd);
    break;
  case freqDurationCmd:
    /* What a modifier adds does not wait for a note to end, so the note goes last. */
    swing->held = *cmd;
    *cmd = (SndCommand){ampCmd, swing->offBeat ? swing->amplitude / 2 : swing->amplitude, 0};
    stretch(swing, &swing->held);
    return true;
  case requestNextCmd:
    *cmd = swing->held;
    swing->held.cmd = nullCmd;
    break;
  }
  return false;
}

MODIFIER(256, modify);
