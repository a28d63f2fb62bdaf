package main

import (
	"encoding/binary"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"slices"
	"strings"
)

// A statement is a line of assembly, with placeholders for its registers.
type statement struct {
	text     string
	encoding uint32 // less the registers; zero if the text is in Go's own syntax
	label    string // that it defines
	target   string // that it may branch to
}

// The function that is being written.
var (
	frame     argumentFrame
	body      []statement
	labels    int
	constants *constantPool
)

// function writes the kernel of that name, as declared in Go.
func function(name string, write func()) {
	frame, body, labels, constants = frames[name], nil, 0, nil
	write()
	fmt.Fprintf(&output, "\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", name, frame.size)
	numbers := allocate(name, body)
	for _, s := range body {
		output.WriteString(s.render(numbers) + "\n")
	}
}

// asm adds an instruction in Go's syntax, which has the destination last.
func asm(format string, operands ...any) {
	body = append(body, statement{text: fmt.Sprintf(format, operands...)})
}

// encoded adds an instruction as a word, and its ARM syntax, which has the destination first, as a comment.
func encoded(encoding uint32, format string, operands ...any) {
	body = append(body, statement{text: fmt.Sprintf(format, operands...), encoding: encoding})
}

func newLabel(name string) string {
	labels++
	return fmt.Sprint(name, labels)
}

func place(label string) { body = append(body, statement{label: label}) }

// A branch is a jump instruction up to its label, such as "BLT" or "CBZ R1,".
type branch string

const always branch = "B"

func (b branch) to(label string) {
	body = append(body, statement{text: string(b) + " " + label, target: label})
}

func ifZero(x scalar) branch    { return branch(fmt.Sprintf("CBZ %v,", x)) }
func ifNonzero(x scalar) branch { return branch(fmt.Sprintf("CBNZ %v,", x)) }

func ifLess(a, b scalar) branch {
	asm("CMP %v, %v", b, a)
	return "BLT"
}

// countDown subtracts from x, and branches while that stays positive.
func countDown(x scalar, by int) branch {
	asm("SUBS $%d, %v", by, x)
	return "BGT"
}

// repeat runs a loop at least once, and again whenever the branch that it returns is taken.
func repeat(name string, loop func() branch) {
	label := newLabel(name)
	place(label)
	loop().to(label)
}

// skip jumps over some code when the branch is taken.
func skip(when branch, code func()) {
	label := newLabel("skip")
	when.to(label)
	code()
	place(label)
}

// specialise writes code for both values of a bool parameter. The code must end in a return.
func specialise(name string, code func(bool)) {
	skip(ifNonzero(param(name)), func() { code(false) })
	code(true)
}

func end() {
	asm("RET")
	constants = nil
}

// A constantPool makes each constant once, at a place before the loops that use it.
type constantPool struct {
	place  int
	loaded map[string]vector
}

// hoistConstants gives every constant up to the next return a register of its own, which is set here.
func hoistConstants() { constants = &constantPool{len(body), map[string]vector{}} }

func constant(name string, create func() vector) vector {
	if constants == nil {
		return create()
	}
	if _, ok := constants.loaded[name]; !ok {
		later := slices.Clone(body[constants.place:])
		body = body[:constants.place]
		constants.loaded[name] = create()
		constants.place, body = len(body), append(body, later...)
	}
	return constants.loaded[name]
}

// table declares read-only data, once for each name, and returns its address.
func table(name string, size int, byteAt func(i int) byte) scalar {
	if declaration := "GLOBL " + name + "<>"; !strings.Contains(tables.String(), declaration) {
		fmt.Fprintf(&tables, "\n%s(SB), RODATA|NOPTR, $%d\n", declaration, size)
		for offset := 0; offset < size; offset += 8 {
			var chunk [8]byte
			for i := range chunk {
				chunk[i] = byteAt(offset + i)
			}
			fmt.Fprintf(&tables, "DATA %s<>+%d(SB)/8, $0x%016x\n", name, offset, binary.LittleEndian.Uint64(chunk[:]))
		}
	}
	return compute("MOVD $%s<>(SB)", name)
}

// An argumentFrame says where a function's parameters and results lie. A slice
// s has the parts s_base and s_len, and a result without a name is ret.
type argumentFrame struct {
	slots map[string]slot
	size  int
}

type slot struct{ offset, size int }

var frames = map[string]argumentFrame{}

func readDeclarations(name string) {
	file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && f.Body == nil {
			frame := argumentFrame{slots: map[string]slot{}}
			frame.addAll(f.Type.Params)
			frame.addAll(f.Type.Results)
			frames[f.Name.Name] = frame
		}
	}
}

func (f *argumentFrame) addAll(list *ast.FieldList) {
	if list == nil {
		return
	}
	f.align(8)
	for _, field := range list.List {
		if field.Names == nil {
			f.add("ret", types.ExprString(field.Type))
		}
		for _, name := range field.Names {
			f.add(name.Name, types.ExprString(field.Type))
		}
	}
}

func (f *argumentFrame) add(name, typeName string) {
	if strings.HasPrefix(typeName, "[]") {
		for _, part := range []string{"_base", "_len", "_cap"} {
			f.add(name+part, "int")
		}
		return
	}
	size, small := map[string]int{"bool": 1, "uint16": 2, "uint32": 4}[typeName]
	if !small {
		size = 8
	}
	f.align(size)
	f.slots[name] = slot{f.size, size}
	f.size += size
}

func (f *argumentFrame) align(to int) { f.size = (f.size + to - 1) &^ (to - 1) }

// access returns the instruction that moves an argument, and its address.
func access(name string) (move, address string) {
	s, ok := frame.slots[name]
	if !ok {
		log.Fatalf("no argument is named %s", name)
	}
	return map[int]string{1: "MOVBU", 2: "MOVHU", 4: "MOVWU", 8: "MOVD"}[s.size], fmt.Sprintf("%s+%d(FP)", name, s.offset)
}

func param(name string) scalar {
	move, address := access(name)
	return compute("%s %s", move, address)
}

func setResult(name string, x scalar) {
	move, address := access(name)
	asm("%s %v, %s", move, x, address)
}
