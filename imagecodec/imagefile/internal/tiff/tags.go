package tiff

import (
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
)

const (
	tagWidth               ifd.Tag = 256
	tagHeight              ifd.Tag = 257
	tagBitsPerSample       ifd.Tag = 258
	tagCompression         ifd.Tag = 259
	tagPhotometric         ifd.Tag = 262
	tagFillOrder           ifd.Tag = 266
	tagDescription         ifd.Tag = 270
	tagStripOffsets        ifd.Tag = 273
	tagOrientation         ifd.Tag = 274
	tagSamplesPerPixel     ifd.Tag = 277
	tagRowsPerStrip        ifd.Tag = 278
	tagStripByteCounts     ifd.Tag = 279
	tagXResolution         ifd.Tag = 282
	tagYResolution         ifd.Tag = 283
	tagPlanarConfiguration ifd.Tag = 284
	tagT4Options           ifd.Tag = 292
	tagResolutionUnit      ifd.Tag = 296
	tagPredictor           ifd.Tag = 317
	tagColorMap            ifd.Tag = 320
	tagTileWidth           ifd.Tag = 322
	tagTileHeight          ifd.Tag = 323
	tagTileOffsets         ifd.Tag = 324
	tagTileByteCounts      ifd.Tag = 325
	tagSubIFDs             ifd.Tag = 330
	tagExtraSamples        ifd.Tag = 338
	tagSampleFormat        ifd.Tag = 339
	tagGlobalParameters    ifd.Tag = 400
	tagJPEGStream          ifd.Tag = 513
	tagMatteing            ifd.Tag = 32995
	tagDataType            ifd.Tag = 32996
	tagImageDepth          ifd.Tag = 32997
	tagTileDepth           ifd.Tag = 32998
	tagMetaMorphPlanes     ifd.Tag = 33629
	tagExif                ifd.Tag = 34665
	tagICCProfile          ifd.Tag = 34675
	tagGPS                 ifd.Tag = 34853
	tagMakerNote           ifd.Tag = 37500
	tagInteroperability    ifd.Tag = 40965
	tagGDALNoData          ifd.Tag = 42113
	tagImageJCounts        ifd.Tag = 50838
	tagImageJData          ifd.Tag = 50839
)

// storageTags say how samples are stored. The writer makes its own.
var storageTags = []ifd.Tag{
	tagWidth, tagHeight, tagBitsPerSample, tagCompression, tagPhotometric, tagFillOrder,
	tagStripOffsets, tagSamplesPerPixel, tagRowsPerStrip, tagStripByteCounts, tagPlanarConfiguration,
	tagT4Options, tagPredictor, tagTileWidth, tagTileHeight, tagTileOffsets, tagTileByteCounts,
	tagExtraSamples, tagSampleFormat, tagMatteing, tagDataType, tagImageDepth, tagTileDepth,
}

// directoryTags point to a directory of further tags, even where their type does not say so.
var directoryTags = []ifd.Tag{tagGlobalParameters, tagExif, tagGPS, tagInteroperability}

// offsetTags hold offsets to parts of the file that are neither pages nor tags.
var offsetTags = map[ifd.Tag]string{
	288: "FreeOffsets", 289: "FreeByteCounts", tagSubIFDs: "SubIFDs: further images, usually previews",
	tagJPEGStream: "JPEGInterchangeFormat", 514: "JPEGInterchangeFormatLength",
	519: "JPEGQTables", 520: "JPEGDCTables", 521: "JPEGACTables",
	33471: "Olympus INI", 33560: "Olympus SIS", 34412: "Zeiss LSM info",
	33628: "MetaMorph UIC1", tagMetaMorphPlanes: "MetaMorph UIC2", 33630: "MetaMorph UIC3", 33631: "MetaMorph UIC4",
	50740: "DNGPrivateData", 50933: "ExtraCameraProfiles",
}

// sampleTags describe the page's samples or colours, and are false of others.
var sampleTags = map[ifd.Tag]string{
	280: "MinSampleValue", 281: "MaxSampleValue", 290: "GrayResponseUnit", 291: "GrayResponseCurve",
	301: "TransferFunction", 318: "WhitePoint", 319: "PrimaryChromaticities", tagColorMap: "ColorMap",
	340: "SMinSampleValue", 341: "SMaxSampleValue", 342: "TransferRange", 346: "Indexed",
	532: "ReferenceBlackWhite", 42112: "GDAL metadata",
}

// placementTags say where the page's first pixel lies, and are false of a part of the page.
var placementTags = map[ifd.Tag]string{
	286: "XPosition", 287: "YPosition", 33920: "IntergraphMatrix", 33922: "ModelTiepoint",
	34264: "ModelTransformation", 50844: "RPCCoefficient",
}

// exifSizeTags are PixelXDimension and PixelYDimension, in the Exif directory.
var exifSizeTags = []ifd.Tag{40962, 40963}

func tagLabel(tag ifd.Tag, name string) string { return fmt.Sprintf("TIFF tag %d (%s)", tag, name) }

// A photometric is a value of the PhotometricInterpretation tag.
type photometric uint16

const (
	whiteIsZero photometric = iota
	blackIsZero
	rgb
	palette
	mask

	filterArray photometric = 32803
	linearRaw   photometric = 34892
)

// The values of the Predictor tag.
const (
	noPredictor         = 1
	horizontalPredictor = 2
	floatPredictor      = 3
)

// The values of the ExtraSamples tag.
const (
	associatedAlpha   = 1
	unassociatedAlpha = 2
)
