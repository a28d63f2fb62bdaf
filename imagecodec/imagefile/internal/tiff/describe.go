package tiff

import (
	"strings"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// tagMeanings helps users who do not know the tags by number.
var tagMeanings = map[string]string{
	"269": "document name", "270": "description", "271": "make", "272": "model", "285": "page name",
	"297": "page number", "305": "software", "306": "date", "315": "artist", "700": "XMP",
	"33432": "copyright", "33550": "GeoTIFF scale", "33723": "IPTC", "33922": "GeoTIFF tie points",
	"34264": "GeoTIFF transformation", "34377": "Photoshop data", "34665": "Exif", "34735": "GeoTIFF keys",
	"34853": "GPS", "42112": "GDAL metadata", "42113": "no-data value", "50839": "ImageJ data",
}

// Describe names an entry's tag, or for one in a subdirectory the tag that points to that.
func Describe(e raster.Entry) string {
	number, _, _ := strings.Cut(strings.TrimPrefix(e.Name, "tiff:"), "/")
	if meaning, known := tagMeanings[number]; known {
		return meaning + " (TIFF tag " + number + ")"
	}
	return "TIFF tag " + number
}
