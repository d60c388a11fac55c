"""Tests kiln-space through its input actions."""

import numpy as np
from games import GameCase, GameChecks

CUBE = "".join(f"v {x} {y} {z}\n" for x in (-1, 1) for y in (-1, 1) for z in (-1, 1))
CUBE += "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n"

# A test level with no fighters. The ship is at rest at the origin, and the station's only reactor
# is 150 m ahead.
ARENA = """
prefabs:
  ship:
    properties:
      {model: {asset: cube.obj}, scale: 2, health: 100, speed: 80, turn-rate: 90, gun: gun}
nodes:
  - {entity: game, properties: {name: space, menu: {asset: space.menu.yaml}}}
  - entity: weapon
    name: gun
    properties: {rate: 4, speed: 600, range: 600, damage: 10, cone: 20}
  - entity: player
    name: pilot
    prefab: ship
    properties:
      {missile: gun, missiles: 2, side-speed: 40, boost-speed: 200, boost-seconds: 2, agility: 10,
       shield: 50, shield-delay: 2, shield-rate: 10, crash-damage: 0.5}
  - entity: fighter
    name: drone
    prefab: ship
    properties:
      {attack-range: 400, evade-range: 60, evade-seconds: 2, burst-seconds: 1,
       rest-seconds: 1, share: 1}
  - {entity: waves, properties: {size: 0, seconds: 30, launch-rate: 4}}
  - {entity: scoring, properties: {chain-seconds: 4, most-chain: 8}}
  - {entity: cues}
  - entity: station-rules
    properties:
      {gun: gun, dock: [0, 30, 0], attack-range: 1, reactor-health: 50, reactor-score: 7,
       score: 100, fuse-seconds: 3, blast-range: 200, danger-range: 200, blast-damage: 500}
  - entity: station
    name: Anvil
    position: [0, 0, 160]
    children:
      - {entity: reactor, model: cube.obj, scale: 10}
"""


def vector(state, name):
    return np.array(state[name].split(), float)


def fighters(state):
    """Returns each fighter's AI state and its distance from the player."""
    rows = [value.split() for name, value in state.items() if name.startswith("fighter-")]
    return [(row[0], float(row[2])) for row in rows]


class Space(GameChecks, GameCase):
    name = "space"
    steps_to_win = 30000
    losing_script = "0 hold back\n6000 end"  # the fighters destroy a ship that hardly moves

    def pack_arena(self, scene=ARENA):
        self.pack_level(scene, {"cube.obj": CUBE})

    def fly(self, script):
        return self.replay(script, "--play", "--no-ui")

    def assert_vector(self, state, name, expected, tolerance=0.02):
        np.testing.assert_allclose(vector(state, name), expected, atol=tolerance)

    def test_a_battle_reaches_every_ai_state_of_every_enemy(self):
        state = self.play("--autoplay", "--no-ui", "--seed", 3, "--frames", self.steps_to_win)
        fighter_states = "launching approaching attacking evading wrecked absent"
        ai_states = dict.fromkeys(["raider", "ace", "brute"], fighter_states)
        ai_states["station"] = "watching defending failing destroyed"
        expected = {f"entered-{k}-{name}" for k, v in ai_states.items() for name in v.split()}
        reached = {name for name in state if name.startswith("entered-") and state[name] != "0"}
        self.assertEqual(reached, expected)
        self.assertGreater(int(state["pickups"]), 0)

    def test_twenty_fighters_launch_every_thirty_seconds(self):
        def launched(seconds):
            state = self.play("--autoplay", "--no-ui", "--frames", 60 * seconds)
            return sum(int(count) for name, count in state.items() if name.endswith("-launching"))

        self.assertEqual([launched(seconds) for seconds in (31, 61)], [20, 40])

    def test_a_fighter_attacks_inside_400_metres_and_evades_inside_60(self):
        self.pack_arena(ARENA.replace("size: 0", "size: 1").replace("[0, 0, 160]", "[0, 0, 700]"))
        samples = [fighters(self.fly(f"{step} end"))[0] for step in range(60, 700, 40)]
        order = list(dict.fromkeys(ai_state for ai_state, _ in samples))
        self.assertEqual(order[:4], ["launching", "approaching", "attacking", "evading"])
        for ai_state, distance in samples[1:]:
            expected = (
                "approaching" if distance > 400 else "attacking" if distance > 60 else "evading"
            )
            self.assertEqual(ai_state, expected, distance)
            if ai_state == "evading":
                break

    def test_the_ship_moves_along_each_axis(self):
        self.pack_arena()
        # It faces +Z with +Y up, so its right is -X.
        controls = {"key:w": (0, 0, 80), "pad:left_stick_right": (-40, 0, 0), "rise": (0, 40, 0)}
        for control, velocity in controls.items():
            self.assert_vector(self.fly(f"0 hold {control}\n60 end"), "velocity", velocity)

    def test_the_ship_turns_about_its_own_axes_and_loops_through_the_pole(self):
        self.pack_arena()
        # Each is a quarter turn: a second of the stick, or 600 counts of the mouse.
        right, roll = "0 press mouse:move_right 60\n", "100 set roll 0.7692\n160 set roll 0\n"
        state = self.fly(right + roll + "250 end")
        self.assert_vector(state, "forward", (-1, 0, 0))
        self.assert_vector(state, "up", (0, 0, -1))
        state = self.fly("0 press pad:right_stick_up 120\n200 end")
        self.assert_vector(state, "forward", (0, 0, -1))
        self.assert_vector(state, "up", (0, -1, 0))

    def test_each_of_two_guns_fires_four_bolts_a_second_and_missiles_run_out(self):
        self.assertEqual(self.fly("0 press fire 180\n200 end")["shots-fired"], str(2 * 4 * 3))
        self.pack_arena()
        state = self.fly("0 hold missile\n120 end")
        self.assertEqual((state["shots-fired"], state["missiles"]), ("2", "0"))

    def test_a_crash_damages_the_shield_which_then_recharges(self):
        self.pack_arena()
        damaged, later = (self.fly(f"0 press forward 119\n{step} end") for step in (130, 600))
        self.assertEqual((damaged["crashes"], damaged["hull"]), ("1", "100"))
        self.assertAlmostEqual(float(damaged["shield"]), 50 - 80 * 0.5, delta=0.1)
        self.assertLess(vector(later, "position")[2], 150)
        self.assertEqual(later["shield"], "50")

    def test_an_exploding_station_kills_a_player_who_stays_close(self):
        self.pack_arena()
        shots = "0 press fire 35\n"
        stays = self.fly(shots + "500 end")
        self.assertEqual((stays["verdict"], stays["shots-landed"]), ("lost", "5"))
        flees = self.fly(shots + "30 hold rise\n30 hold left\n500 end")
        self.assertEqual((flees["verdict"], flees["score"]), ("won", str(7 + 2 * 100)))

    def test_level_errors_are_reported(self):
        stations = ARENA.replace("name: Anvil", "repeat: {count: 11, step: [50, 0, 0]}")
        self.assert_level_errors(
            self.pack_arena,
            {
                "needs an entity of the type `waves`": ARENA.replace("entity: waves", "entity: x"),
                '"pilot" names no entity in `missile`': ARENA.replace("missile: gun", "missile: x"),
                '"gun" needs a number above 0 for `rate`': ARENA.replace("{rate: 4", "{rate: 0"),
                '"Anvil" needs 1 to 6 reactors': ARENA.replace("entity: reactor", "entity: x"),
                "needs 1 to 10 stations": stations,
            },
        )
