| A modifier that plays each note as a major triad, one note after another, in the time of the one.
|
|       SndAddModifier(chan, NIL, 256, 0)
|
| It shows the whole protocol: storage for each channel, changing a command, and adding commands of its own.
| What a modifier adds does not wait for the note before it, so this one has itself woken for each change of pitch.

        .include "mac.i"

        .equ    VERSION, 0x00010000
        .equ    HIGHEST_NOTE, 127

| One copy of the code serves every channel, so whatever must be remembered hangs from the stub.
        record
        field   root, 4                 | the noteCmd's param2
        field   duration, 2             | half-milliseconds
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
        beq.s   1f                      | initCmd found no memory, or this is a second freeCmd
        movea.l d0,a0
        cmp.w   #freeCmd,d1
        beq.s   free
        cmp.w   #noteCmd,d1
        beq.s   note
        cmp.w   #requestNextCmd,d1
        beq.s   next
        cmp.w   #tickleCmd,d1
        beq.s   tickle
        cmp.w   #quietCmd,d1
        bne.s   1f
        clr.w   notesLeft(a0)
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

note:   clr.w   notesLeft(a0)
        cmpi.w  #3,param1(a2)
        blo.s   2f                      | too short to share out
        move.l  param2(a2),root(a0)
        move.w  param1(a2),duration(a0)
        move.w  #3,notesLeft(a0)

| Asks to be woken after a third of the note. TRUE asks the Sound Manager for another turn at once.
wake:   moveq   #0,d0
        move.w  duration(a0),d0
        divu    #3,d0
        move.w  #wakeUpCmd,cmd(a2)
        move.w  d0,param1(a2)
        move.l  a1,param2(a2)
        move.w  #TRUE,result(a6)
        rts

tickle: cmpi.w  #1,notesLeft(a0)
        bhi.s   wake

| Puts the chord's next note in place of the command. The first holds the channel for all three.
next:   move.w  #nullCmd,cmd(a2)
        move.w  notesLeft(a0),d1
        beq.s   2f
        move.w  #freqCmd,cmd(a2)
        clr.w   param1(a2)
        cmp.w   #3,d1
        bne.s   3f
        move.w  #noteCmd,cmd(a2)
        move.w  duration(a0),param1(a2)
3:
        move.l  root(a0),d0
        add.b   intervals-1(pc,d1.w),d0
        cmp.b   #HIGHEST_NOTE,d0
        bls.s   1f
        sub.b   #12,d0
1:      move.l  d0,param2(a2)
        subq.w  #1,notesLeft(a0)
2:      rts

intervals:                              | in semitones, last note first
        .byte   7, 4, 0
        .even
