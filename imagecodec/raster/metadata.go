package raster

// Format is an image file format. The values are stored in .hfi files.
type Format uint8

// The formats. PNM stands for PBM, PGM and PPM.
const (
	NoFormat Format = iota
	PNG
	BMP
	TIFF
	PNM
	JPEG
	GIF
	DICOM
	FITS
	MRC
	NIfTI
	NPY // NumPy's .npy
)

// String returns the format's usual name.
func (f Format) String() string {
	names := [...]string{
		PNG: "PNG", BMP: "BMP", TIFF: "TIFF", PNM: "PNM", JPEG: "JPEG", GIF: "GIF",
		DICOM: "DICOM", FITS: "FITS", MRC: "MRC", NIfTI: "NIfTI", NPY: "NPY",
	}
	if f == NoFormat || int(f) >= len(names) {
		return "none"
	}
	return names[f]
}

// Metadata is what a file says about a page besides its samples.
type Metadata struct {
	Source Format // the format that the page was read from

	// Orientation is the TIFF and Exif value, 1 to 8, or 0 if the file gives
	// none. The planes are as stored: it has not been applied to them.
	Orientation uint8

	Resolution Resolution
	ICCProfile []byte

	// Entries holds everything else, in file order, for the writer of Source.
	Entries []Entry
}

// An Entry is one piece of format-specific metadata, such as a PNG chunk or a TIFF tag.
type Entry struct {
	Name string // such as "png:tEXt" or "tiff:270"
	Data []byte
}

// Unit is the length that a resolution counts pixels in. The values are stored in .hfi files.
type Unit uint8

// The units of resolution.
const (
	NoResolution Unit = iota // the file gives no resolution
	AspectOnly               // only the ratio of X to Y has a meaning
	Inch
	Centimetre
	Metre
)

// Resolution is the number of pixels in one Unit, across and down the stored planes.
type Resolution struct {
	Unit Unit
	X, Y Ratio
}

// A Ratio is an exact fraction.
type Ratio struct{ Numerator, Denominator uint32 }
