| An output device component for Sound Manager 3.0. It feeds the Apple Sound Chip's FIFO, in mono, from the mixer.
| Once it is registered, every sound goes through it instead of the built-in one.

        .include "mac.i"

        .equ    ID, 129
        .equ    VERSION, 0x00010000
        .equ    BLOCK, 256              | frames to ask the mixer for
        .equ    SILENCE, 0x80

        thing   ID, "sdev", "FIFO", "MSND", cmpWantsRegisterMessage+k8BitRawIn+k8BitRawOut

        resource "STR ", ID
        pstring "FIFO Output"

        record  Link.size               | the source is the mixer
        field   samples, 4              | what the mixer gave, and the FIFO had no room for yet
        field   samplesLeft, 4
        field   oldHandler, 4
        field   patience, 2             | refills with nothing to play until the chip is stopped; 0 while it is
        endrecord Storage.size

        resource "sift", ID, "FIFO Output"

        .include "component-entry.i"

routines:
        answer  kComponentOpenSelect, open
        answer  kComponentCloseSelect, close
        answer  kComponentCanDoSelect, canDo
        answer  kComponentVersionSelect, version
        answer  kComponentRegisterSelect, register
        answer  kSoundComponentInitOutputDeviceSelect, initOutputDevice
        answer  kSoundComponentGetSourceSelect, getSource
        answer  kSoundComponentGetInfoSelect, getInfo
        answer  kSoundComponentSetInfoSelect, delegate
        answer  kSoundComponentStartSourceSelect, start
        answer  kSoundComponentStopSourceSelect, delegate
        answer  kSoundComponentPauseSourceSelect, delegate
        answer  kSoundComponentPlaySourceBufferSelect, start
        endanswers

| The instance that has the chip. The interrupt handler is given no argument, and finds its storage here.
owner:  .long   0

| Open comes before Register, and so must not count on the hardware.
open:   moveq   #Storage.size,d3
        bra     allocate

close:  move.l  a2,d0
        beq.s   1f
        bsr     stopChip
        move.l  source(a2),d0
        beq.s   1f
        subq.l  #2,sp
        move.l  d0,-(sp)
        _CloseMixerSoundComponent
        addq.l  #2,sp
1:      bra     release

version:
        move.l  #VERSION,d0
        rts

| Any answer but 0 declines.
register:
        tst.l   ASCBase
        bgt     succeed
        moveq   #1,d0
        rts

initOutputDevice:
        subq.l  #2,sp
        pea     format(pc)
        clr.l   -(sp)
        pea     source(a2)
        _OpenMixerSoundComponent
        move.w  (sp)+,d0
        ext.l   d0
        rts

format: .long   0, kOffsetBinary
        .word   1, 8
        .long   rate22khz, BLOCK, 0, 0

| GetInfo (sourceID, selector, infoPtr). The mixer knows the present format; what is available is this same one.
getInfo:
        move.l  4(a3),d1
        lea     format+dataSampleRate(pc),a1
        moveq   #4,d2
        cmp.l   #siSampleRateAvailable,d1
        beq.s   1f
        lea     format+dataSampleSize(pc),a1
        moveq   #2,d2
        cmp.l   #siSampleSizeAvailable,d1
        beq.s   1f
        lea     format+dataNumChannels(pc),a1
        cmp.l   #siChannelAvailable,d1
        bne     delegate

1:      move.l  d2,d0                   | a list of the D2 bytes at A1, for the caller to dispose of
        _NewHandle
        ext.l   d0
        bne.s   2f
        movea.l (a3),a3
        move.w  #1,listCount(a3)
        move.l  a0,listHandle(a3)
        movea.l (a0),a0
        exg     a0,a1
        move.l  d2,d0
        _BlockMove
2:      rts

| PlaySourceBuffer and StartSource: the mixer prepares the sound, and the interrupt comes to fetch it.
start:  bsr     delegate
        bne.s   3f
        move.w  sr,-(sp)
        ori.w   #0x0700,sr
        tst.w   patience(a2)
        bne.s   2f

        lea     owner(pc),a0
        move.l  a2,(a0)
        move.l  Via2DT+4*v2SndIrq,oldHandler(a2)
        lea     halfEmpty(pc),a0
        move.l  a0,Via2DT+4*v2SndIrq
        movea.l ASCBase,a0
        clr.b   ascClockRate(a0)
        clr.b   ascControl(a0)
        move.b  #1,ascMode(a0)
        move.b  #0x80,ascFifoMode(a0)
        clr.b   ascFifoMode(a0)
        move.w  #ascFifoSize/2+64,d1    | the chip interrupts only on its way down through the middle
1:      move.b  #SILENCE,ascFifoA(a0)
        dbra    d1,1b
        tst.b   ascFifoStatus(a0)
        movea.l VIA2,a0
        move.b  #0x80+(1<<v2SndIrq),v2IFR(a0)
        move.b  #0x80+(1<<v2SndIrq),v2IER(a0)

2:      move.w  #3,patience(a2)         | after three refills of silence, all that came before has been heard
        move.w  (sp)+,sr
        moveq   #noErr,d0
3:      rts

stopChip:
        cmpa.l  owner(pc),a2
        bne.s   1f
        movea.l VIA2,a0
        move.b  #1<<v2SndIrq,v2IER(a0)
        movea.l ASCBase,a0
        clr.b   ascMode(a0)
        move.l  oldHandler(a2),Via2DT+4*v2SndIrq
        lea     owner(pc),a0
        clr.l   (a0)
        clr.w   patience(a2)
1:      rts

| The interrupt handler fills the FIFO to the brim. It may change D0-D3 and A0-A3.
halfEmpty:
        movea.l owner(pc),a2
        movea.l ASCBase,a3
        tst.b   ascFifoStatus(a3)       | reading forgets old events
        movea.l samples(a2),a1
        move.l  samplesLeft(a2),d3
        bne.s   2f

1:      move.l  source(a2),d0
        bsr     pull
        bne.s   nothing
        movea.l dataBuffer(a0),a1
        move.l  dataSampleCount(a0),d3
        beq.s   nothing
        move.w  #3,patience(a2)
2:      move.b  (a1)+,ascFifoA(a3)
        subq.l  #1,d3
        btst    #1,ascFifoStatus(a3)
        bne.s   full
        tst.l   d3
        bne.s   2b
        bra.s   1b

nothing:
        move.b  #SILENCE,ascFifoA(a3)
        btst    #1,ascFifoStatus(a3)
        beq.s   nothing
        subq.w  #1,patience(a2)
        bne.s   full
        bsr.s   stopChip

full:   move.l  a1,samples(a2)
        move.l  d3,samplesLeft(a2)
        movea.l VIA2,a0
        move.b  #0x80+(1<<v2SndIrq),v2IFR(a0)
        rts
