# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# mpv on KMS shows an ink picture unchanged, and a video does not outrun the glass.
#
# boot: --panel hink-e037a39 --packages mpv
# slow: it fetches a large program
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

# Installing mpv's packages would have chosen these two through update-alternatives.
export LD_LIBRARY_PATH=/usr/lib/aarch64-linux-gnu/blas:/usr/lib/aarch64-linux-gnu/lapack

play() { mpv --vo=drm --drm-device=/dev/dri/card0 --no-audio --quiet --osd-level=0 --load-scripts=no "$@"; }

shows_picture() {
	make_card
	play card.png
	rigctl settle
	rigctl shows card.png
}

# One refresh is held open through a video. That ends on a run of the card, since mpv exits with
# its last frames still queued.
merges_frames() {
	epaper convert card.png --panel hink-e037a39 --rotate 180 -o turned.png
	epaper clear
	for frame in $(seq 10 29); do ln -s "$PWD/turned.png" "/tmp/frame$frame.png"; done
	for frame in $(seq 30 34); do ln -s "$PWD/card.png" "/tmp/frame$frame.png"; done
	before=$(rigctl status refreshes)
	rigctl fault hold
	play --mf-fps=10 --framedrop=no 'mf:///tmp/frame*.png'
	rigctl release
	rigctl settle
	rigctl shows card.png
	[ "$(rigctl status refreshes)" = $((before + 2)) ]
}

check "an ink picture arrives unchanged, and outlives mpv" shows_picture
check "a video plays on through a refresh, and its last frame wins" merges_frames
finish
