# SPDX-License-Identifier: GPL-2.0
cmake_minimum_required(VERSION 3.13)
project(user C)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(RAS REQUIRED IMPORTED_TARGET ras-inline)
find_package(ras 1.1 REQUIRED)

function(add_user name target)
  add_executable(${name} ../two_widths.c ../check.c)
  target_link_libraries(${name} ${target} Threads::Threads)
endfunction()

add_user(by_pkg_config PkgConfig::RAS)
add_user(by_package ras::inline)
add_user(static_by_package ras::inline)
target_link_options(static_by_package PRIVATE -static)
add_user(with_ras ras::ras)

add_library(library SHARED ../inline_add.c)
target_link_libraries(library ras::inline)
