# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# GStreamer's kmssink, which draws on the mode that it finds or else sets one.
#
# boot: --timeout 3000 --panel hink-e037a39 --packages "$(clients/support/toolkits)"
# slow: it fetches large programs
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

# Looking through every other plugin would take the guest minutes.
mkdir /tmp/plugins
for plugin in coreelements png imagefreeze videoconvertscale kms; do
	ln -s "/usr/lib/aarch64-linux-gnu/gstreamer-1.0/libgst$plugin.so" /tmp/plugins
done
export GST_PLUGIN_SYSTEM_PATH=/tmp/plugins

# play FILE [PROPERTY...]
play() {
	file=$1
	shift
	exec gst-launch-1.0 filesrc location="$file" ! pngdec ! videoconvert ! imagefreeze ! \
		video/x-raw,framerate=2/1 ! kmssink driver-name=epaper "$@"
}

centres_small_picture() {
	epaper clear --ink black
	epaper doctor --test-card --panel gdey0154d67 -o small.png
	epaper convert small.png --panel hink-e037a39 --fit none -o card.png
	draws_once play small.png can-scale=false
}

make_card
check "after epaper show, a picture costs one refresh" draws_once play card.png
check "it outlives the pipeline" leaves_picture
epaper clear
check "setting the mode costs no refresh for a black frame" draws_once play card.png force-modesetting=true
check "that outlives the pipeline too" leaves_picture
check "a smaller picture is centred on white" centres_small_picture
finish
