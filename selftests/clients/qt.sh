# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Qt's linuxfb platform, on its DRM back end.
#
# boot: --timeout 3000 --panel hink-e037a39 --packages "$(clients/support/toolkits)"
# slow: it fetches large programs
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

cat >show.py <<'END'
from PyQt5.QtGui import QPixmap
from PyQt5.QtWidgets import QApplication, QLabel

application = QApplication([])
label = QLabel(pixmap=QPixmap("card.png"))
label.resize(application.primaryScreen().size())
label.showFullScreen()
application.exec()
END

echo '{ "device": "/dev/dri/card0" }' >kms.json
export QT_QPA_PLATFORM=linuxfb QT_QPA_FB_DRM=1 QT_QPA_FB_HIDECURSOR=1 QT_QPA_KMS_CONFIG=kms.json

make_card
check "a picture costs one refresh" draws_once python3 show.py
check "it outlives the program" leaves_picture
finish
