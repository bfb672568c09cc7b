| The inner loops that TypeScript guests pay for, as a careful programmer of the time would write them.
| Each is a resource named after its row in the table of costs, and works on 8-bit samples unless it says otherwise.
|
|       A0 source, A1 destination, A2 table, D0 count (a multiple of 192), D1 parameter. Any register may change.

        .include "mac.i"

        .set    .Lloops, 0
        .macro  loop name
        resource "LOOP", .Lloops, "\name"
        .set    .Lloops, .Lloops + 1
        .endm

| Readies D0 for a DBRA that takes `each` units a turn.
        .macro  turns each
        divu    #\each,d0
        subq.w  #1,d0
        .endm

| ---- Memory

        loop    copyByte
        turns   32
1:      .rept   8
        move.l  (a0)+,(a1)+
        .endr
        dbra    d0,1b
        rts

        loop    clearByte
        turns   32
        moveq   #0,d1
1:      .rept   8
        move.l  d1,(a1)+
        .endr
        dbra    d0,1b
        rts

| ---- To the hardware

| Into every other byte, as in the sound buffer. D1 = 0 is the FIFO instead, which takes all at one address.
        loop    outputSample
        turns   8
        tst.w   d1
        beq.s   2f
1:      .irp    offset, 0, 2, 4, 6, 8, 10, 12, 14
        move.b  (a0)+,\offset(a1)
        .endr
        lea     16(a1),a1
        dbra    d0,1b
        rts
2:      .rept   8
        move.b  (a0)+,(a1)
        .endr
        dbra    d0,2b
        rts

| ---- Plain samples

| A sound may start at any address, so this goes by bytes.
        loop    fetchSample
        turns   8
1:      .rept   8
        move.b  (a0)+,(a1)+
        .endr
        dbra    d0,1b
        rts

| D1 is the step, in 16.16.
        loop    resampleSample
        turns   8
        move.w  d1,d2
        swap    d1
        moveq   #0,d3                   | the fraction
        moveq   #0,d4                   | the index
1:      .rept   8
        move.b  (a0,d4.w),(a1)+
        add.w   d2,d3
        addx.w  d1,d4
        .endr
        dbra    d0,1b
        rts

        loop    interpolateSample
        turns   4
        move.w  d1,d2
        swap    d1
        moveq   #0,d3
        moveq   #0,d4
        moveq   #0,d5
1:      .rept   4
        moveq   #0,d6
        move.b  (a0,d4.w),d5
        move.b  1(a0,d4.w),d6
        sub.w   d5,d6
        add.w   d6,d6
        move.w  d3,d7
        lsr.w   #1,d7                   | MULS takes 15 bits of fraction
        muls    d7,d6
        swap    d6
        add.b   d5,d6
        move.b  d6,(a1)+
        add.w   d2,d3
        addx.w  d1,d4
        .endr
        dbra    d0,1b
        rts

| The table holds the 256 levels at the wanted volume.
        loop    scaleSample
        turns   8
        moveq   #0,d1
1:      .rept   8
        move.b  (a0)+,d1
        move.b  (a2,d1.w),(a1)+
        .endr
        dbra    d0,1b
        rts

| Adds to a sum of words.
        loop    mixSample
        turns   8
        moveq   #0,d1
1:      .rept   8
        move.b  (a0)+,d1
        add.w   d1,(a1)+
        .endr
        dbra    d0,1b
        rts

| The table gives the byte for every possible sum.
        loop    clipSample
        turns   8
1:      .rept   8
        move.w  (a0)+,d1
        move.b  (a2,d1.w),(a1)+
        .endr
        dbra    d0,1b
        rts

| From 16-bit two's complement to 8-bit offset binary.
        loop    convertSample
        turns   8
        move.w  #0x80,d2
1:      .irp    offset, 0, 2, 4, 6, 8, 10, 12, 14
        move.b  \offset(a0),d1
        eor.b   d2,d1
        move.b  d1,(a1)+
        .endr
        lea     16(a0),a0
        dbra    d0,1b
        rts

| The Sound Driver's four voices. A0 is their four rates, and A2 their four waves in a row, with room for a sum of
| words behind. There are registers for two voices at a time: indices D1-D2, fractions D3-D4, rates D5-D6 and A4-A5.
        .macro  twoVoices
        move.w  (a0)+,d5
        movea.w (a0)+,a4
        move.w  (a0)+,d6
        movea.w (a0)+,a5
        lea     0x100(a2),a3
        .irp    register, d1, d2, d3, d4, d7
        moveq   #0,\register
        .endr
        .endm

        .macro  advance
        add.w   a4,d3
        addx.b  d5,d1
        add.w   a5,d4
        addx.b  d6,d2
        .endm

        loop    fourToneSample
        divu    #8,d0
        move.w  d0,-(sp)
        move.w  d0,-(sp)
        lea     0x400(a2),a6
        twoVoices
1:      .rept   8
        moveq   #0,d0
        move.b  (a2,d1.w),d0
        move.b  (a3,d2.w),d7
        add.w   d7,d0
        move.w  d0,(a6)+
        advance
        .endr
        subq.w  #1,(sp)
        bne     1b

        lea     0x400(a2),a6
        lea     0x200(a2),a2
        twoVoices
2:      .rept   8
        move.w  (a6)+,d0
        move.b  (a2,d1.w),d7
        add.w   d7,d0
        move.b  (a3,d2.w),d7
        add.w   d7,d0
        lsr.w   #2,d0
        move.b  d0,(a1)+
        advance
        .endr
        subq.w  #1,2(sp)
        bne     2b
        addq.l  #4,sp
        rts

| ---- Compressed samples. The count is of the samples that come out.

| To 16 bits, through a table of 256 words.
        loop    expandLawSample
        turns   8
1:      .rept   8
        moveq   #0,d1
        move.b  (a0)+,d1
        add.w   d1,d1
        move.w  (a2,d1.w),(a1)+
        .endr
        dbra    d0,1b
        rts

| To 16 bits. For each step index and code, A2 has a long difference and then the next index times 128, in 8 bytes.
        .macro  imaCode
        add.w   d2,d4
        add.l   (a2,d4.w),d3
        move.w  4(a2,d4.w),d2
        movea.w d3,a3
        cmpa.l  d3,a3
        beq.s   .Lfits\@
        tst.l   d3
        smi     d3
        ext.w   d3
        eori.w  #0x7FFF,d3
        ext.l   d3
.Lfits\@:
        move.w  d3,(a1)+
        .endm

        loop    expandImaSample
        turns   64
        moveq   #0,d2
        moveq   #0,d3
        moveq   #0x78,d6
1:      addq.l  #2,a0                   | in an unbroken stream the header only repeats the running state
        moveq   #32-1,d1
2:      move.b  (a0)+,d5
        move.w  d5,d4
        lsl.w   #3,d4
        and.w   d6,d4
        imaCode
        move.w  d5,d4
        lsr.w   #1,d4
        and.w   d6,d4
        imaCode
        dbra    d1,2b
        dbra    d0,1b
        rts

| MACE. A2 has 128 rows of 16 differences, and A3 the 16 changes of index. D1 is the index, D2 the code's column times
| 2, and D3 the level. This leaves the difference in D4, and moves the index.
        .macro  maceCode
        move.w  d1,d4
        and.w   d7,d4
        add.w   d4,d4
        add.w   d2,d4
        move.w  (a2,d4.w),d4
        move.w  d1,d6
        lsr.w   #5,d6
        sub.w   d6,d1
        add.w   (a3,d2.w),d1
        bpl.s   .Lpositive\@
        moveq   #0,d1
.Lpositive\@:
        .endm

| Makes up for an overflow in a register, as Apple's decoder does.
        .macro  saturate register
        bvc.s   .Lfits\@
        bmi.s   .Lhigh\@
        move.w  #-32767,\register
        bra.s   .Lfits\@
.Lhigh\@:
        move.w  #32767,\register
.Lfits\@:
        .endm

| The column of the low, middle or high code of the byte in D5.
        .macro  column place
        move.w  d5,d2
        .ifc    \place, low
        add.w   d2,d2
        and.w   #0x0E,d2
        .endif
        .ifc    \place, middle
        lsr.w   #2,d2
        and.w   #0x06,d2
        add.w   #2*8,d2
        .endif
        .ifc    \place, high
        lsr.w   #4,d2
        and.w   #0x0E,d2
        .endif
        .endm

        .macro  maceStart
        lea     128*16*2(a2),a3
        move.w  #0x7F0,d7
        moveq   #0,d1
        moveq   #0,d3
        .endm

| Both expanders leave words, whose top bytes are the samples.
        loop    expandMace3Sample
        turns   3
        maceStart
1:      move.b  (a0)+,d5
        .irp    place, low, middle, high
        column  \place
        maceCode
        add.w   d4,d3
        saturate d3
        move.w  d3,(a1)+
        move.w  d3,d4
        asr.w   #3,d4
        sub.w   d4,d3
        .endr
        dbra    d0,1b
        rts

| A4 is the factor, A5 the latest half value and A6 the one before.
        loop    expandMace6Sample
        turns   6
        maceStart
        suba.l  a4,a4
        suba.l  a5,a5
        suba.l  a6,a6
1:      move.b  (a0)+,d5
        .irp    place, high, middle, low
        column  \place
        maceCode
        move.w  #506,d2
        move.w  a5,d6
        eor.w   d4,d6
        bpl.s   2f
        move.w  #-314,d2
2:      add.w   a4,d2
        saturate d2
        movea.w d2,a4
        add.w   d3,d4
        saturate d4
        move.w  d4,d3
        muls    d2,d3
        add.l   d3,d3
        swap    d3

        asr.w   #1,d4
        move.w  a6,d2
        sub.w   d4,d2
        asr.w   #2,d2                   | the slope
        adda.w  a5,a6
        suba.w  d2,a6
        move.w  a6,(a1)+
        add.w   a5,d2
        add.w   d4,d2
        move.w  d2,(a1)+
        movea.w a5,a6
        movea.w d4,a5
        .endr
        dbra    d0,1b
        rts
