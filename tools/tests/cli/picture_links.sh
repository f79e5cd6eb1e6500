#!/bin/bash
# SPDX-License-Identifier: MIT
# What an SVG links to is drawn if it lies in the SVG's folder, and otherwise named.
# shellcheck disable=SC2317 # The functions run through `check`.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

if ! command -v rsvg-convert >/dev/null; then
	skip "an SVG's links" "no rsvg-convert"
	finish
	exit
fi

# gives PBM SVG PATTERN: the ink picture is exactly that one, and what is said matches.
gives() {
	epaper convert --panel hink-e0213a167 --dither none "$2" -o out.png 2>said
	cat said
	pngtopnm out.png | ppmtoppm | cmp - <(ppmtoppm <"$1") && [[ $(<said) =~ $3 ]]
}
svg() { echo "<svg xmlns='http://www.w3.org/2000/svg' xmlns:l='http://www.w3.org/1999/xlink' width='122' height='250'>$1</svg>"; }
image() { svg "<image width='122' height='250' l:href='$1'/>"; }
drawn() { image "$1" >site/page.svg && gives block.pbm site/page.svg '^$'; }
# left_out LINK REASON
left_out() { image "$1" >site/page.svg && gives white.pbm site/page.svg "^epaper: site/page.svg: left out '$1': $2"; }

mkdir -p site/icons site-2
pbmmake -black 60 100 | pnmpad -white -right 62 -bottom 150 >block.pbm
pbmmake -white 122 250 >white.pbm
pnmtopng block.pbm | tee outside.png site-2/a.png site/a.png 'site/icons/a b&é.png' >site/icons/b.png
ppmtoppm <block.pbm | pnmtojpeg -quality 100 >site/a.jpg
cp block.pbm site
ppmmake black 122 250 | pamstack -quiet -tupletype RGB_ALPHA - <(pnminvert block.pbm | pamdepth -quiet 255) >site/clear.pam
head -c 60 site/a.png >site/cut.png
ln -s ../outside.png site/out.png
ln -s .. site/up
mkfifo site/pipe.png
image b.png >site/icons/inner.svg
image ../../outside.png >site/icons/nosy.svg
svg '<rect id="block" width="60" height="100"/>' >site/icons/set.svg

used() { svg "<use l:href='icons/set.svg#block'/>" >site/page.svg && gives block.pbm site/page.svg '^$'; }
nested_outside() { image icons/nosy.svg >site/page.svg && gives white.pbm site/page.svg "outside.png': it lies outside"; }
itself() { image page.svg >site/page.svg && gives white.pbm site/page.svg '4 deep'; }
piped() { image site/a.png | gives white.pbm - 'has no folder'; }
encoded() {
	{ echo "<?xml version='1.0' encoding='$1'?>" && image 'icons/a b&amp;é.png'; } | iconv -f UTF-8 -t "$1" >site/page.svg &&
		gives block.pbm site/page.svg '^$'
}
prefixed() {
	image a.png | /usr/bin/python3 -c 'import sys, xml.etree.ElementTree as t; t.parse(sys.stdin).write("site/page.svg")' &&
		grep '<ns0:svg' site/page.svg && gives block.pbm site/page.svg '^$'
}
large() {
	{ cat site/a.jpg && head -c 9M /dev/zero; } >site/large.jpg && drawn large.jpg
}
styles() {
	svg "<style>@import 'a.css'; @font-face { src: url(\"b.ttf\") }</style><a l:href='c.html'><g fill='url(#d)'/></a>" >site/page.svg &&
		gives white.pbm site/page.svg "'a.css': only links to pictures" && grep b.ttf said && [ "$(wc -l <said)" = 2 ]
}
# The port is our own, and nobody may call at it.
address() {
	/usr/bin/python3 - <<-'END'
		import pathlib, select, socket, subprocess
		with socket.create_server(("127.0.0.1", 0)) as server:
		    link = f"http://127.0.0.1:{server.getsockname()[1]}/a.png"
		    page = pathlib.Path("site/page.svg")
		    page.write_text(f"<!DOCTYPE svg SYSTEM '{link}'><svg xmlns='http://www.w3.org/2000/svg' "
		                    f"width='9' height='9'><image width='9' height='9' href='{link}'/></svg>")
		    said = subprocess.check_output(["epaper", "convert", page, "--panel", "hink-e0213a167", "-o", "out.png"],
		                                   stderr=subprocess.STDOUT, text=True)
		    assert f"left out '{link}': addresses are never opened" in said, said
		    assert not select.select([server], [], [], 0)[0]
	END
}

for link in a.png a.jpg block.pbm clear.pam ./icons/../a.png 'icons/a%20b%26%C3%A9.png' 'icons/a b&amp;é.png' 'a.png?v=2' icons/inner.svg; do
	check "$link is drawn" drawn "$link"
done
check "so is a whole path into the folder" drawn "file://$PWD/site/a.png"
check "and a part of another drawing" used
check "and a picture of 9 MB" large
for link in ../outside.png ../site-2/a.png %2e%2e/outside.png out.png up/outside.png; do
	check "$link is outside" left_out "$link" 'it lies outside'
done
check "so is a whole path" left_out "file://$PWD/outside.png" 'it lies outside'
check "and a linked drawing's link" nested_outside
check "a missing picture is named" left_out none.png 'there is no such file'
check "a pipe is not opened" left_out pipe.png 'there is no such file'
check "a damaged picture is named" left_out cut.png 'the PNG file is cut short'
check "a drawing that links to itself ends" itself
check "standard input has no folder" piped
check "an address is named, and not called" address
check "fonts and style sheets are named" styles
check "UTF-16" encoded UTF-16
check "Windows-1252" encoded windows-1252
check "a namespace prefix, as ElementTree saves it" prefixed
finish
