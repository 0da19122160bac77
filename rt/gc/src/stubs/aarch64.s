// The stubs for aarch64. The bump pointer is x21, and x16 and x17 never hold a value across a call.
// Cranelift's `tail` convention has its arguments and its result from x2; `preserve_all` has them
// from x0.

.set .Lbump, 21
.set .Lfp, 29
.set .Lsegment, 19
.set .Lreturn, 30
.set .Lsp, 31

.macro address register, symbol
    adrp \register, \symbol
    add \register, \register, :lo12:\symbol
.endm

// Stores or loads every register that a C function may change.
.macro transfer_all pair, single
    \pair x0, x1, [sp, 0]
    \pair x2, x3, [sp, 16]
    \pair x4, x5, [sp, 32]
    \pair x6, x7, [sp, 48]
    \pair x8, x9, [sp, 64]
    \pair x10, x11, [sp, 80]
    \pair x12, x13, [sp, 96]
    \pair x14, x15, [sp, 112]
    \single x18, [sp, 128]
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    \single q\number, [sp, 144 + 16 * \number]
    .endr
    .irp number, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31
    \single q\number, [sp, 144 + 16 * \number]
    .endr
.endm

.macro close_frame
    ldp x29, x30, [sp], 16
    .cfi_def_cfa sp, 0
    .cfi_same_value x29
    .cfi_same_value x30
.endm

.macro save_all
    stp x29, x30, [sp, -16]!
    mov x29, sp
    describe_frame
    sub sp, sp, 144 + 16 * 32
    transfer_all stp, str
.endm

.macro restore_all
    transfer_all ldp, ldr
    mov sp, x29
    close_frame
.endm

// Stores or loads the registers that a function must keep, but for the bump pointer.
.macro transfer_kept pair, single
    \pair x19, x20, [sp, 16]
    \pair x22, x23, [sp, 32]
    \pair x24, x25, [sp, 48]
    \pair x26, x27, [sp, 64]
    \single x28, [sp, 80]
    \pair d8, d9, [sp, 96]
    \pair d10, d11, [sp, 112]
    \pair d12, d13, [sp, 128]
    \pair d14, d15, [sp, 144]
.endm

// Puts the stack pointer at the start of the segment in x0.
.macro move_to_segment
    ldur x16, [x0, {segment_start}]
    mov sp, x16
.endm

function hrac_enter
    .cfi_undefined x30
    mov sp, x1
    stp xzr, xzr, [sp, -16]!
    mov x29, sp
    mov x21, 0
    blr x0
    mov x0, 0
    bl hrac_exit
end_function hrac_enter

// The statistics need the bump pointer, and the caller uses no stub.
function hrac_exit
    address x16, {context}
    str x21, [x16, {bump}]
    b {exit}
end_function hrac_exit

function hrac_refill
    address x16, {context}
    add x16, x16, x1, lsl 3
    ldr x16, [x16, {group_sizes}]
    cmp x0, x16                         // The site may be diverted.
    b.lo 4f
    stp x1, x2, [sp, -32]!
    str x3, [sp, 16]
    address x16, {holes}
    ldr x17, [x16, {next_hole}]
2:  ldr x1, [x16, {holes_end}]
    cmp x17, x1
    b.eq 3f
    ldp x1, x2, [x17], 16
    sub x3, x2, x1
    cmp x3, x0
    b.lo 2b
    str x17, [x16, {next_hole}]
    ldr x3, [x16, {allocated_offset}]
    add x3, x3, x21
    sub x3, x3, x1
    str x3, [x16, {allocated_offset}]
    mov x21, x1
    address x16, {context}
    str x1, [x16, {bump}]
    str x2, [x16, {limit}]
    ldr x3, [sp, 16]
    ldp x1, x2, [sp], 32
    ret
3:  str x17, [x16, {next_hole}]
    ldr x3, [sp, 16]
    ldp x1, x2, [sp], 32
4:  save_all
    address x16, {context}
    str x29, [x16, {frame}]
    str x21, [x16, {bump}]
    bl {refill}
    address x16, {context}
    ldr x21, [x16, {bump}]
    restore_all
    ret
end_function hrac_refill

function hrac_remember
2:  address x16, {log}
    ldr x17, [x16, {log_next}]
    ldr x16, [x16, {log_end}]
    cmp x17, x16
    b.eq 3f
    str x0, [x17], 8
    address x16, {log}
    str x17, [x16, {log_next}]
    lsr x16, x0, {mark_shift}
    mov w17, {remembered}
    strb w17, [x16]
    ret
3:  save_all
    bl {grow_log}
    restore_all
    b 2b
end_function hrac_remember

function hrac_barrier
    describe_barrier
    stand_in hrac_return_barrier, {barriers}
    save_all
    bl {pass_barrier}
    str x0, [x29, 8]
    restore_all
    ret
end_function hrac_barrier

function hrac_catch
    lsl x3, x3, 32                      // The site, and one argument.
    orr x3, x3, 1
    ldur x1, [x2, -{closure_tag}]
    ldr x1, [x1]
    address x16, {catches}
    ldr x5, [x16, {innermost}]
    adr x17, hrac_catch_return
    cmp x17, x30
    b.ne 2f
    ldr x4, [x5, 8]                     // A tail call from a catch's callee shares its token.
    br x1
2:  stp x29, x30, [sp, -16]!
    mov x29, sp
    describe_frame
    ldr x4, [x16, {last_token}]
    add x4, x4, {one}
    str x4, [x16, {last_token}]
    stp x5, x4, [sp, -160]!
    transfer_kept stp, str
    mov x17, sp
    str x17, [x16, {innermost}]
    blr x1
.globl hrac_catch_return
hrac_catch_return:
    address x16, {catches}
    ldr x17, [sp]
    str x17, [x16, {innermost}]
    transfer_kept ldp, ldr
    add sp, sp, 160
    close_frame
    ret
end_function hrac_catch

function hrac_escape
    adr x17, hrac_catch_return
    cmp x17, x30
    b.ne 3f
    address x16, {catches}
    ldr x17, [x16, {innermost}]
    cbz x17, 3f                         // The catch may have been given up for a continuation.
    ldr x17, [x17, 8]
    cmp x17, x2
    b.ne 3f
    mov x2, x3                          // The catch's own callee escapes, and can simply return.
    ret
3:  mov x19, x3
    .cfi_undefined x30
    mov x0, x2
    bl {unwind}
    mov x20, x0
    cmp x1, {no_segment}
    b.eq 2f
    mov x0, x1
    move_to_segment
    bl {switch_to}
2:  mov sp, x20
    mov x2, x19
    b hrac_catch_return
end_function hrac_escape

function hrac_resume
    .cfi_undefined x30
    mov x19, x1
    move_to_segment
    bl {switch_to}
    mov x29, x1
    mov x2, x19
    br x0
end_function hrac_resume

// The callee has popped its stack arguments, so the stack pointer may be above the segment's start.
function hrac_captured_frames
    describe_captured_frames
    stand_in hrac_underflow, {next_segment}
    mov x19, x2                         // The result is a word or a double.
    .cfi_undefined x30
    fmov x20, d0
    mov x22, sp
    address x16, {next_segment}
    ldr x0, [x16]
    move_to_segment
    bl {restore}
    mov x29, x1
    mov sp, x22
    fmov d0, x20
    mov x2, x19
    br x0
end_function hrac_captured_frames
