package raster

// An Original is what a .hfi file says about the whole of the file or array
// that it was made from. The zero value says nothing.
type Original struct {
	// Source may be a format that only a later release knows.
	Source Format

	// Extension is the end of the original's name as it was spelled, from a dot
	// on, such as ".TIF" or ".nii.gz". It is empty if the name had none. Only
	// UTF-8 of at most 64 bytes is kept, without control characters, slashes,
	// backslashes, colons or two dots in a row; any other counts as unknown.
	Extension      string
	ExtensionKnown bool

	Grade Grade

	// Length is the original's in bytes; with ExactContent, its content's.
	Length      int64
	LengthKnown bool

	// Note says why the file has no pages or did not shrink, if there is a
	// reason. It is cut to 255 bytes, and has no control characters.
	Note string

	// HoldsMore says that the original has parts that only its bytes give back,
	// since they are neither pages nor metadata.
	HoldsMore bool
	// MainPages, if not zero, is the number of pages before the pictures that
	// hang from them, such as those of a TIFF's SubIFDs.
	MainPages int

	Array *Array // nil if the pages are not known to form one
}

// A Grade says how much of the original a .hfi file gives back. The values are stored in .hfi files.
type Grade uint8

// The grades.
const (
	PixelsOnly   Grade = iota // the pages and their metadata
	ExactBytes                // the file, byte for byte
	ExactContent              // the content of a gzip file, to be gzipped anew
)

// MaxAxes is the most axes that an [Array] may have.
const MaxAxes = 64

// An Array says that the samples of all pages, in order and with their planes
// interleaved, are the elements of an N-dimensional array. The pages' sizes need
// not match its last axes. An array without elements has no pages.
type Array struct {
	// Shape has the length of each axis, the slowest first, with rows, columns
	// and any colour axis. It is empty for a single value.
	Shape []int64
	Type  SampleType
	Bits  int
	// Fortran says that the source numbered its axes the other way round: its
	// array is the transpose of this one.
	Fortran bool
	Bool    bool // the elements are truth values, and zero is false
}
