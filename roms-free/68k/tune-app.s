| An application that plays a tune on the note synthesizer, and writes a word as each note ends.
| The callback that tells it comes at interrupt time, and only counts.

        .include "mac.i"

        .equ    QUARTER, 500            | half-milliseconds
        .equ    NOTES, 5

        .equ    GLOBALS, 6
        record  -GLOBALS                | below A5
        field   channel, 4
        field   notesPlayed, 2

        application GLOBALS

        clr.l   channel(a5)             | NIL: the Sound Manager allocates the channel
        clr.w   notesPlayed(a5)
        subq.l  #2,sp
        pea     channel(a5)
        move.w  #squareWaveSynth,-(sp)
        clr.l   -(sp)
        pea     noteEnded(pc)
        _SndNewChannel
        tst.w   (sp)+
        bne.s   fail

        lea     tune(pc),a2
        moveq   #NOTES-1,d3
1:      moveq   #0,d2
        move.b  (a2)+,d2
        move.l  #(noteCmd<<16)+QUARTER,d1
        bsr.s   queue
        move.l  #callBackCmd<<16,d1
        move.l  a5,d2                   | the callback will need our A5
        bsr.s   queue
        dbra    d3,1b

        lea     words(pc),a2
        moveq   #0,d3
2:      cmp.w   notesPlayed(a5),d3
        beq.s   2b
        move.l  a2,-(sp)
        _DrawString
        moveq   #0,d0
        move.b  (a2)+,d0
        adda.w  d0,a2
        addq.w  #1,d3
        cmp.w   #NOTES,d3
        bne.s   2b

dispose:
        subq.l  #2,sp
        move.l  channel(a5),-(sp)
        move.w  #FALSE,-(sp)
        _SndDisposeChannel
        tst.w   (sp)+
        bne.s   fail
        _ExitToShell

fail:   pea     failure(pc)
        _DrawString
        _ExitToShell

| Queues the command in D1 (cmd and param1) and D2 (param2).
queue:  movem.l d1-d2,-(sp)
        subq.l  #2,sp
        move.l  channel(a5),-(sp)
        pea     6(sp)
        move.w  #FALSE,-(sp)            | wait if the queue is full
        _SndDoCommand
        tst.w   (sp)+
        addq.l  #SndCommand.size,sp
        bne.s   dispose
        rts

| PROCEDURE NoteEnded (chan: SndChannelPtr; cmd: SndCommand);
noteEnded:
        movea.l 4(sp),a0
        move.l  a5,-(sp)                | A5 is whatever the interrupted code had
        movea.l param2(a0),a5
        addq.w  #1,notesPlayed(a5)
        movea.l (sp)+,a5
        return  8

tune:   .byte   60, 62, 64, 65, 67

words:  pstring "do "
        pstring "re "
        pstring "mi "
        pstring "fa "
        pstring "sol"
failure:
        pstring "The Sound Manager returned an error."
        .even
