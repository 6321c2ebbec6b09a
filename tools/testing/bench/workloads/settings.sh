# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# A start-up script's everyday work: take settings apart, compare them, and keep some.

longest='' total=0 number=0
note() {
	key=${1%%=*} value=${1#*=}
	case $key in
	*.port) total=$((total + value)) ;;
	*.name) [ ${#value} -le ${#longest} ] || longest=$value ;;
	esac
}

while [ $number -lt 500 ]; do
	for setting in "lan$number.port=$((number * 7 % 1024))" "lan$number.name=host-$total"; do
		note "$setting"
	done
	number=$((number + 1))
done
echo "$total $longest"
