// Tells a debugger how to find the callers of the stubs, in DWARF's call frame information. None of
// this runs. Each target gives DWARF's numbers for its registers: .Lsp, .Lfp, .Lbump and .Lreturn,
// and for a preserved one that stands for the segment of a frame in the heap, .Lsegment.
//
// A frame that has moved to the heap keeps its addresses on the stack, since a debugger wants those
// in order. The stack pointer that the debugger is told is then odd, and the bump pointer is the
// distance from there to the copy. `codegen` describes compiled code by the same rule.

.set .LDW_CFA_def_cfa_expression, 0x0f
.set .LDW_CFA_expression, 0x10
.set .LDW_CFA_val_expression, 0x16
.set .LDW_OP_deref, 0x06
.set .LDW_OP_dup, 0x12
.set .LDW_OP_and, 0x1a
.set .LDW_OP_minus, 0x1c
.set .LDW_OP_or, 0x21
.set .LDW_OP_plus, 0x22
.set .LDW_OP_plus_uconst, 0x23
.set .LDW_OP_bra, 0x28
.set .LDW_OP_eq, 0x29
.set .LDW_OP_skip, 0x2f
.set .LDW_OP_lit0, 0x30
.set .LDW_OP_breg0, 0x70

// A frame with a frame pointer, on the stack or in the heap. An expression starts with its length.
.macro describe_frame
    .cfi_escape .LDW_CFA_def_cfa_expression, 7, .LDW_OP_breg0 + .Lsp, 0, .LDW_OP_lit0 + 1, .LDW_OP_and
    .cfi_escape .LDW_OP_breg0 + .Lfp, 16, .LDW_OP_plus
    describe_saved .Lfp, 16
    describe_saved .Lreturn, 8
.endm

.macro describe_saved register, depth
    .cfi_escape .LDW_CFA_expression, \register, 14, .LDW_OP_dup, .LDW_OP_lit0 + 1, .LDW_OP_and
    .cfi_escape .LDW_OP_bra, 3, 0, .LDW_OP_skip, 3, 0
    .cfi_escape .LDW_OP_breg0 + .Lbump, 0, .LDW_OP_plus     // Only if the address is odd.
    .cfi_escape .LDW_OP_lit0 + \depth, .LDW_OP_minus
.endm

// Starts a stub whose address stands in for a return address. A debugger looks up the byte before
// such an address, so that is a part of the function. It says where the true addresses are.
.macro stand_in entry, variable
    .quad 0, \variable - .
.globl \entry
\entry:
.endm

// Pushes the value of a stand-in's variable, in 6 bytes. The operand is -8.
.macro push_variable
    .cfi_escape .LDW_OP_breg0 + .Lreturn, 0x78, .LDW_OP_dup, .LDW_OP_deref, .LDW_OP_plus, .LDW_OP_deref
.endm

// The return address is in the barrier of the frame that waits. A loop looks for that.
.macro describe_barrier
    .cfi_def_cfa .Lsp, 0
    .cfi_escape .LDW_CFA_expression, .Lreturn, 6 + 15 + 2
    push_variable
    .cfi_escape .LDW_OP_dup, .LDW_OP_plus_uconst, {barrier_caller}, .LDW_OP_deref
    .cfi_escape .LDW_OP_breg0 + .Lfp, 0, .LDW_OP_eq, .LDW_OP_bra, 5, 0
    .cfi_escape .LDW_OP_plus_uconst, {barrier_size}, .LDW_OP_skip, 0x100 - 15, 0xff
    .cfi_escape .LDW_OP_plus_uconst, {barrier_return_address}
.endm

// Pushes the address of the segment that starts with the frame that waits, in 21 bytes. That follows
// the callee's, if the callee is in one. gdb finds a register anew each time, from the innermost frame
// on, so an expression that read two would double its time with each segment.
.macro push_segment
    .cfi_escape .LDW_OP_breg0 + .Lsp, 0, .LDW_OP_lit0 + 1, .LDW_OP_and, .LDW_OP_bra, 9, 0
    push_variable
    .cfi_escape .LDW_OP_skip, 3, 0
    .cfi_escape .LDW_OP_breg0 + .Lsegment, {segment_next}, .LDW_OP_deref
    .cfi_escape .LDW_OP_lit0 + {atom_tag}, .LDW_OP_minus
.endm

// The return address is in a segment, and so are the frames from here on.
.macro describe_captured_frames
    .cfi_escape .LDW_CFA_def_cfa_expression, 4, .LDW_OP_breg0 + .Lsp, 0, .LDW_OP_lit0 + 1, .LDW_OP_or
    .cfi_escape .LDW_CFA_expression, .Lreturn, 21 + 2
    push_segment
    .cfi_escape .LDW_OP_plus_uconst, {segment_return_address}
    .cfi_escape .LDW_CFA_val_expression, .Lsegment, 21
    push_segment
    .cfi_escape .LDW_CFA_val_expression, .Lbump, 21 + 7
    push_segment
    .cfi_escape .LDW_OP_dup, .LDW_OP_plus_uconst, {segment_start} + {atom_tag}, .LDW_OP_deref
    .cfi_escape .LDW_OP_minus, .LDW_OP_plus_uconst, {segment_size} - 1
.endm
