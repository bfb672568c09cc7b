| A modifier that plays each note as a major triad, one note after another, in the time of the one.
|
|       SndAddModifier(chan, NIL, 256, 0)
|
| It shows the whole protocol: storage for each channel, changing a command, and adding commands of its own.

        .include "mac.i"

        .equ    VERSION, 0x00010000
        .equ    HIGHEST_NOTE, 127

| One copy of the code serves every channel, so whatever must be remembered hangs from the stub.
        record
        field   root, 4                 | the noteCmd's param2: amplitude in the top byte, note in the bottom one
        field   timeLeft, 2             | half-milliseconds
        field   notesLeft, 2
        endrecord Chord.size

| FUNCTION Arpeggio (chan: SndChannelPtr; VAR cmd: SndCommand; mod: ModifierStubPtr): Boolean;
        record  8                       | above the saved A6 and the return address
        field   argStub, 4
        field   argCommand, 4
        field   argChannel, 4
        field   result, 2

        resource "snth", 256, "Arpeggio"

        link    a6,#0
        move.l  a2,-(sp)                | only D0-D2, A0 and A1 are ours to change
        movea.l argCommand(a6),a2
        clr.w   result(a6)              | FALSE: pass the command on, and that is all
        bsr.s   dispatch
        movea.l (sp)+,a2
        unlk    a6
        return  12

dispatch:
        move.w  cmd(a2),d1
        cmp.w   #availableCmd,d1        | these two come from SndControl, with no channel and no storage
        beq.s   available
        cmp.w   #versionCmd,d1
        beq.s   version

        movea.l argStub(a6),a1
        cmp.w   #initCmd,d1
        beq.s   init
        move.l  stubUserInfo(a1),d0
        beq.s   1f                      | initCmd found no memory
        movea.l d0,a0
        cmp.w   #freeCmd,d1
        beq.s   free
        cmp.w   #noteCmd,d1
        beq.s   note
        cmp.w   #requestNextCmd,d1
        beq.s   next
1:      rts

available:
        move.w  #1,param1(a2)
        rts

version:
        move.l  #VERSION,param2(a2)
        rts

| Only initCmd and freeCmd may use the Memory Manager. The others come at interrupt time, so the block must not move.
init:   moveq   #Chord.size,d0
        _NewPtr CLEAR
        move.l  a0,stubUserInfo(a1)
        rts

free:   clr.l   stubUserInfo(a1)
        _DisposePtr
        rts

note:   move.l  param2(a2),root(a0)
        move.w  param1(a2),timeLeft(a0)
        move.w  #3,notesLeft(a0)

| Puts the chord's next note in place of the command. TRUE asks the Sound Manager for another turn.
next:   move.w  #nullCmd,cmd(a2)
        move.w  notesLeft(a0),d1
        beq.s   2f
        moveq   #0,d0
        move.w  timeLeft(a0),d0
        divu    d1,d0                   | a share of what is left, so that no remainder gets lost
        sub.w   d0,timeLeft(a0)
        move.w  #noteCmd,cmd(a2)
        move.w  d0,param1(a2)

        move.l  root(a0),d0
        add.b   intervals-1(pc,d1.w),d0
        cmp.b   #HIGHEST_NOTE,d0
        bls.s   1f
        sub.b   #12,d0
1:      move.l  d0,param2(a2)
        subq.w  #1,notesLeft(a0)
        beq.s   2f
        move.w  #TRUE,result(a6)
2:      rts

intervals:                              | in semitones, last note first
        .byte   7, 4, 0
        .even
