#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# What make shell runs in the guest. The arguments are the terminal's size.
stty rows "$1" cols "$2"
exec sh -i
