"""Tests kiln-crypt through its input actions."""

import math

from games import GameCase, GameChecks

# The player starts in the porch, where a reaver stands 8 m ahead with its back turned.
REAVER, GATE, INNER_DOOR, POWDER = "monster-0", "door-0", "door-1", "crate-3"
STACK = ["crate-0", "crate-1", "crate-2"]
AT_THE_REAVER = "0 press mouse:move_right 5\n"
AT_THE_POWDER = "0 press mouse:move_right 14\n0 press mouse:move_down 7\n"

# A level of one room, whose way out is 5 m ahead.
CELL = """
nodes:
  - {entity: game, properties: {name: crypt, menu: {asset: crypt.menu.yaml}}}
  - {entity: room, properties: {size: [16, 4, 16]}}
  - {position: [0, -0.5, 0], scale: [16, 1, 16], model: {shape: box}}
  - {entity: weapon, name: sling}
  - {entity: player, properties: {weapons: [sling, sling], model: {asset: sling.obj}}}
  - {entity: pickup, position: [0, 0, 5], properties: {gives: out}}
  - {entity: objective, position: [0, 0, 5], properties: {done-by: out, seconds: 2}}
"""


def position(state, name):
    return tuple(map(float, state[name].split()[:3]))


def last_number(state, name):
    """Returns a report line's last number: health, a door's openness, or a crate's uprightness."""
    return float(state[name].split()[-1])


class Crypt(GameChecks, GameCase):
    name = "crypt"
    steps_to_win = 9000
    losing_script = "0 press fire\n1500 end"  # the reaver hears the shot and attacks

    def in_porch(self, script):
        return self.replay(script, "--play", "--no-ui")

    def pack_cell(self, scene):
        self.pack_level(scene, {"sling.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"})

    def test_the_bot_wins_another_seed_and_reaches_every_ai_state(self):
        state = self.play("--autoplay", "--no-ui", "--seed", 2, "--frames", self.steps_to_win)
        self.assertEqual(state["verdict"], "won")
        expected = {
            f"entered-{breed}-{ai_state}"
            for breed in ("reaver", "imp", "hexer", "king")
            for ai_state in ("idle", "sight", "assault", "attack", "pain", "death")
        }
        reached = {name for name in state if name.startswith("entered-") and state[name] != "0"}
        self.assertEqual(reached, expected)

    def test_the_gate_stays_shut_and_footsteps_do_not_wake_a_monster(self):
        state = self.in_porch("0 hold back\n0 hold jump\n200 end")
        self.assertEqual(last_number(state, GATE), 0)
        self.assertAlmostEqual(position(state, "position")[2], 29.5, delta=0.1)
        self.assertIn(" idle ", state[REAVER])

    def test_a_door_opens_for_the_player(self):
        state = self.in_porch("0 set pad:left_stick_up 1\n140 end")
        self.assertEqual(last_number(state, INNER_DOOR), 1)
        self.assertLess(position(state, "position")[2], 17)

    def test_a_bolt_wakes_a_monster_and_hurts_more_in_the_head(self):
        missed = self.in_porch("20 press fire\n40 end")
        body = self.in_porch(AT_THE_REAVER + "0 press mouse:move_down 3\n20 press fire\n40 end")
        head = self.in_porch(AT_THE_REAVER + "0 press mouse:move_up\n20 press fire\n40 end")
        self.assertIn(" sight ", missed[REAVER])
        full, after_body, after_head = (last_number(s, REAVER) for s in (missed, body, head))
        self.assertGreater(full, after_body)
        self.assertGreater(full - after_head, 2 * (full - after_body))

    def test_an_explosive_crate_kills_a_monster_and_topples_crates_that_then_settle(self):
        before = self.in_porch("1 end")
        after = self.in_porch(AT_THE_POWDER + "20 press pad:right_trigger\n600 end")
        self.assertIn(" gone ", after[POWDER])
        self.assertIn(" death ", after[REAVER])
        self.assertEqual((after["kills"], after["health"]), ("1", before["health"]))
        for crate in STACK:
            self.assertIn(" still ", after[crate])
            self.assertGreater(math.dist(position(before, crate), position(after, crate)), 1)
            self.assertGreater(position(after, crate)[1], 0.35, "it has sunk into the floor")
        self.assertLess(min(last_number(after, crate) for crate in STACK), 0.5, "none turned over")

    def test_bombs_run_out_and_a_relic_scores(self):
        state = self.in_porch("0 press right 50\n20 press back 10\n60 hold bomb\n250 end")
        self.assertEqual((state["bombs"], state["relics"]), ("0", "1"))
        self.assertGreaterEqual(int(state["score"]), 500)

    def test_a_timed_objective_is_won_in_time_or_lost(self):
        self.pack_cell(CELL)
        prompt = self.replay("0 hold forward\n300 end", "--play")
        late = self.replay("110 hold forward\n300 end", "--play")
        self.assertEqual((prompt["verdict"], late["verdict"]), ("won", "lost"))

    def test_level_errors_are_reported(self):
        breed = "  - {entity: breed, name: rat, properties: {model: {asset: sling.obj}}}\n"
        errors = {
            "the level has no player": CELL.replace("entity: player", "entity: ghost"),
            'no weapon is named "sling"': CELL.replace("name: sling", "name: bow"),
            'no breed is named "rat"': CELL + "  - {entity: monster, properties: {breed: rat}}\n",
            'in the breed "rat", .*"idle"': CELL + breed,
            "x = 8, z = 0 needs a room on each side": CELL
            + "  - {entity: doorway, position: [8, 0, 0], rotation: 90}\n",
            "over 128 entities of the type crate": CELL
            + "  - {entity: crate, repeat: {count: 129}}\n",
            "over 124 m across": CELL.replace("[16, 4, 16]", "[200, 4, 16]"),
        }
        self.assert_level_errors(self.pack_cell, errors)
