| A synthesizer that drives the hardware itself: the sound buffer of the Plus and SE, or the Apple Sound Chip's FIFO.
|
|       SndNewChannel(chan, 257, 0, NIL)
|
| It holds its channel during a note by handing back pauseCmd, counts the note's samples as it makes them, and then
| sends resumeCmd. So notes are exact to the sample, and a tune does not drift.

        .include "mac.i"

        .equ    VERSION, 0x00010000
        .equ    SILENT_PHASE, 0x800000  | the middle of the wave

| Time is counted in units that make both of these whole numbers.
        .equ    UNITS_PER_SAMPLE, 55
        .equ    UNITS_PER_HALF_MS, 612

        record
        field   task, VBLTask.size
        field   channel, 4
        field   oldHandler, 4
        field   phase, 4                | 8.16: an index into the wave, and its fraction
        field   increment, 4
        field   remaining, 4            | units until the channel is let go; not positive while it is free
        field   amplitude, 2
        field   waveAmplitude, 2
        field   wave, 256
        endrecord Voice.size

| FUNCTION Sawtooth (chan: SndChannelPtr; VAR cmd: SndCommand; mod: ModifierStubPtr): Boolean;
        record  8                       | above the saved A6 and the return address
        field   argStub, 4
        field   argCommand, 4
        field   argChannel, 4
        field   result, 2

        resource "snth", 257, "Sawtooth"

        link    a6,#0
        movem.l d3-d5/a2-a4,-(sp)
        movea.l argCommand(a6),a4
        clr.w   result(a6)
        bsr.s   dispatch
        movem.l (sp)+,d3-d5/a2-a4
        unlk    a6
        return  12

| The hardware has one owner. Its interrupt handler is given no argument, and finds the voice here.
owner:  .long   0

| From here on A2 is the voice and A4 the command.
dispatch:
        move.w  cmd(a4),d1
        cmp.w   #availableCmd,d1        | these two come from SndControl, with no channel and no storage
        beq.s   available
        cmp.w   #versionCmd,d1
        beq.s   version
        cmp.w   #initCmd,d1
        beq.s   init
        movea.l argStub(a6),a0
        move.l  stubUserInfo(a0),d0
        beq.s   mute
        movea.l d0,a2
        cmp.w   #freeCmd,d1
        beq     free

        move.w  sr,-(sp)
        ori.w   #0x0700,sr              | render must not find a note half changed
        bsr     perform
        move.w  (sp)+,sr
        rts

available:
        move.l  owner(pc),d0
        seq     d0
        and.w   #1,d0
        move.w  d0,param1(a4)
        rts

version:
        move.l  #VERSION,param2(a4)
        rts

| A channel that did not get the hardware still keeps time: waitCmd has the Sound Manager hold it for param1.
mute:   cmp.w   #noteCmd,d1
        beq.s   1f
        cmp.w   #restCmd,d1
        bne.s   2f
1:      move.w  #waitCmd,cmd(a4)
2:      rts

init:   movea.l argStub(a6),a1
        clr.l   stubUserInfo(a1)
        move.l  owner(pc),d0
        bne.s   1f
        move.l  #Voice.size,d0
        _NewPtr SYS+CLEAR
        bne.s   1f
        movea.l a0,a2
        move.l  a2,stubUserInfo(a1)
        lea     owner(pc),a0
        move.l  a2,(a0)
        move.l  argChannel(a6),channel(a2)
        move.w  #255,d0
        move.w  d0,amplitude(a2)
        bsr     shape
        bsr     silence
        tst.l   ASCBase
        bgt     startChip
        bra     startBuffer
1:      rts

free:   clr.l   stubUserInfo(a0)
        tst.l   ASCBase
        bgt.s   1f
        bsr     stopBuffer
        bra.s   2f
1:      bsr     stopChip
2:      lea     owner(pc),a0
        clr.l   (a0)
        movea.l a2,a0
        _DisposePtr
        rts

| ---- Commands

perform:
        cmp.w   #noteCmd,d1
        beq.s   note
        cmp.w   #restCmd,d1
        beq.s   rest
        cmp.w   #freqCmd,d1
        beq.s   tune
        cmp.w   #quietCmd,d1
        beq.s   quiet
        cmp.w   #ampCmd,d1
        bne.s   1f
        moveq   #0,d0
        move.b  param1+1(a4),d0
        move.w  d0,amplitude(a2)
        bra.s   shape
1:      rts

rest:   bsr.s   silence
        bra.s   hold

note:   moveq   #0,d0
        move.b  param2(a4),d0           | an amplitude for this note, or 0 for the channel's
        bne.s   1f
        move.w  amplitude(a2),d0
1:      bsr.s   shape
        bsr.s   tune

hold:   move.w  param1(a4),d0
        beq.s   quiet
        mulu    #UNITS_PER_HALF_MS,d0
        move.l  remaining(a2),d1
        bpl.s   1f
        add.l   d1,d0                   | the note before ran over by part of a sample
1:      move.l  d0,remaining(a2)
        move.w  #pauseCmd,cmd(a4)
        rts

| The Sound Manager lets the channel go itself.
quiet:  clr.l   remaining(a2)
silence:
        move.l  #SILENT_PHASE,phase(a2)
        clr.l   increment(a2)
        rts

tune:   moveq   #127,d0
        and.l   param2(a4),d0
        divu    #12,d0
        moveq   #10,d1
        sub.w   d0,d1                   | octaves below the top one
        swap    d0
        lsl.w   #2,d0
        move.l  topOctave(pc,d0.w),d0
        lsr.l   d1,d0
        move.l  d0,increment(a2)
        rts

| Makes the wave a ramp of amplitude D0, unless it is that already.
shape:  cmp.w   waveAmplitude(a2),d0
        beq.s   2f
        move.w  d0,waveAmplitude(a2)
        lsl.l   #8,d0
        and.l   #0xFF00,d0              | the slope, in 16.16
        move.l  d0,d1
        lsl.l   #7,d1
        neg.l   d1
        add.l   #0x800000,d1            | 128 steps below the middle
        lea     wave(a2),a0
        move.w  #256-1,d2
1:      swap    d1
        move.b  d1,(a0)+
        swap    d1
        add.l   d0,d1
        dbra    d2,1b
2:      rts

| Increments of notes 120 to 131: the frequency times 2^24 / 22,254.545.
topOctave:
        .long   6311482, 6686782, 7084399, 7505659, 7951969, 8424817
        .long   8925783, 9456538, 10018853, 10614605, 11245782, 11914491

| ---- Samples

| Stores D4 samples at A3, stepping A3 by D5. It changes D0-D4, A0 and A1.
render: move.w  d4,d3                   | the samples to make before anything changes
        move.l  remaining(a2),d0
        ble.s   1f
        move.w  d4,d1
        mulu    #UNITS_PER_SAMPLE,d1
        cmp.l   d1,d0
        bge.s   1f
        add.w   #UNITS_PER_SAMPLE-1,d0
        divu    #UNITS_PER_SAMPLE,d0
        move.w  d0,d3
1:      sub.w   d3,d4
        move.w  d3,-(sp)

        lea     wave(a2),a0
        move.l  phase(a2),d1
        move.l  increment(a2),d2
        moveq   #0,d0
        subq.w  #1,d3
2:      swap    d1
        move.b  d1,d0
        swap    d1
        move.b  (a0,d0.w),(a3)
        adda.w  d5,a3
        add.l   d2,d1
        dbra    d3,2b
        move.l  d1,phase(a2)

        move.w  (sp)+,d3
        tst.l   remaining(a2)
        ble.s   3f
        mulu    #UNITS_PER_SAMPLE,d3
        sub.l   d3,remaining(a2)
        bgt.s   3f
        bsr     silence
        subq.l  #2,sp                   | the next command, if there is one, arrives during this call
        move.l  channel(a2),-(sp)
        pea     resume(pc)
        _SndDoImmediate
        addq.l  #2,sp
3:      tst.w   d4
        bne.s   render
        rts

resume: command resumeCmd

| ---- The Plus and SE

| The video circuit takes one word a line, starting as the VBL task does. So the task races it: ahead of the beam from
| this word to the end, and then behind it from the top.
        .equ    HEAD_START, 48

startBuffer:
        movea.l VIA,a0
        bclr    #vSndEnb,vBufB(a0)
        lea     blank(pc),a0
        move.l  a0,vblAddr(a2)
        move.w  #vType,qType(a2)
        move.w  #1,vblCount(a2)
        movea.l a2,a0
        _VInstall
        rts

| The gate stays open, since closing it would click. The buffer repeats for ever, and so is left silent.
stopBuffer:
        movea.l a2,a0
        _VRemove
        bsr     quiet
        movea.l SoundBase,a3
        moveq   #2,d5
        move.w  #samplesPerFrame,d4
        bra     render

| The VBL task. A0 is its record, which is the start of the voice.
blank:  movem.l d4-d5,-(sp)
        move.w  sr,-(sp)
        ori.w   #0x0700,sr
        movea.l a0,a2
        move.w  #1,vblCount(a2)
        moveq   #2,d5                   | the odd bytes belong to the disk drive
        movea.l SoundBase,a3
        lea     2*HEAD_START(a3),a3
        move.w  #samplesPerFrame-HEAD_START,d4
        bsr     render
        movea.l SoundBase,a3
        moveq   #HEAD_START,d4
        bsr     render
        move.w  (sp)+,sr
        movem.l (sp)+,d4-d5
        rts

| ---- The Apple Sound Chip

| So many bytes surely fit once the FIFO is half empty.
        .equ    SURE_ROOM, 500

startChip:
        move.l  Via2DT+4*v2SndIrq,oldHandler(a2)
        lea     halfEmpty(pc),a0
        move.l  a0,Via2DT+4*v2SndIrq
        movea.l ASCBase,a3
        clr.b   ascClockRate(a3)
        clr.b   ascControl(a3)
        move.b  #1,ascMode(a3)
        move.b  #0x80,ascFifoMode(a3)
        clr.b   ascFifoMode(a3)
        bsr.s   fill                    | the chip interrupts only on its way down through the middle
        move.b  #0x80+(1<<v2SndIrq),v2IER(a0)
        rts

| What is in the FIFO plays out. The converter holds the last byte, so that one is silence.
stopChip:
        movea.l VIA2,a0
        move.b  #1<<v2SndIrq,v2IER(a0)
        move.l  oldHandler(a2),Via2DT+4*v2SndIrq
        movea.l ASCBase,a3
        move.w  #200,d0                 | more than a sample's time, or a FIFO that was just filled would drop it
1:      dbra    d0,1b
        move.b  #0x80,ascFifoA(a3)
        rts

| The interrupt handler. Like a task, it may change D0-D3 and A0-A3.
halfEmpty:
        movem.l d4-d5,-(sp)
        movea.l owner(pc),a2
        movea.l ASCBase,a3
        bsr.s   fill
        movem.l (sp)+,d4-d5
        rts

| Fills the FIFO at A3 to the brim, and leaves VIA2's address in A0.
fill:   moveq   #0,d5
        tst.b   ascFifoStatus(a3)       | reading forgets old events
        move.w  #SURE_ROOM,d4
        bsr     render
1:      moveq   #1,d4
        bsr     render
        btst    #1,ascFifoStatus(a3)
        beq.s   1b
        movea.l VIA2,a0
        move.b  #0x80+(1<<v2SndIrq),v2IFR(a0)
        rts
