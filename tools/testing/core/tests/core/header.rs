// SPDX-License-Identifier: GPL-2.0

use ras_core::header::{constant, member};

#[test]
fn constants_are_read_in_each_spelling() {
    assert_eq!(constant("RAS_EVENT_EMULATE"), 6);
    assert_eq!(constant("RAS_EVENT_EMULATE_STORE"), 8);
    assert_eq!(constant("RAS_ACTION_RESTORE_STACK"), 3);
    assert_eq!(constant("PR_RAS"), 0x5241_5321);
    assert_eq!(constant("RAS_MAX_GRANULE"), 256);
    assert_eq!(constant("RAS_MAX_SITES"), 1 << 20);
    assert_eq!(constant("RAS_SITE_TWO_STORES"), 1 << 31);
}

#[test]
fn members_are_counted() {
    assert_eq!(member("ras_thread", "pc"), 0);
    assert_eq!(member("ras_thread", "next_pc"), 1);
    assert_eq!(member("ras_sites", "site"), 5);
    assert_eq!(member("ras_list", "count"), 0);
    assert_eq!(member("ras_list", "entry"), 4);
    assert_eq!(member("ras_entry", ""), 3);
}

#[test]
fn a_nested_structure_counts_whole_and_a_pointer_to_one_as_a_word() {
    assert_eq!(member("ras_list", ""), 5);
    assert_eq!(member("ras_space", "ranges"), 5);
    assert_eq!(member("ras_space", "stepped"), 10);
}

#[test]
#[should_panic(expected = "no such constant")]
fn part_of_a_name_is_no_constant() {
    constant("EVENT_FAULT");
}

#[test]
#[should_panic(expected = "no such member")]
fn a_later_structures_member_is_not_this_ones() {
    member("ras_entry", "pc");
}
