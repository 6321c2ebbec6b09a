# SPDX-License-Identifier: GPL-2.0
lib_LTLIBRARIES = libcounter.la
libcounter_la_SOURCES = library.c
bin_PROGRAMS = user
user_LDADD = libcounter.la
