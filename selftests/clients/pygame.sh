# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# pygame on SDL's KMSDRM driver.
#
# boot: --timeout 3000 --panel hink-e037a39 --packages "$(clients/support/toolkits)"
# slow: it fetches large programs
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

cat >show.py <<'END'
import pygame

pygame.display.init()
pygame.mouse.set_visible(False)
screen = pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
screen.blit(pygame.image.load("card.png"), (0, 0))
pygame.display.flip()
while pygame.event.wait().type != pygame.QUIT:
    pass
pygame.quit()
END

# Installing numpy's packages would have chosen these two through update-alternatives.
export LD_LIBRARY_PATH=/usr/lib/aarch64-linux-gnu/blas:/usr/lib/aarch64-linux-gnu/lapack
export SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX=0

make_card
check "a picture costs one refresh" draws_once python3 show.py
check "it outlives the program" leaves_picture
finish
