"""kiln-carpet, played through its controls."""

import math
import re

from games import GameCase, GameChecks
from harness import ASSETS

TOWER = "enemy-0"  # in the practice level, 43 m ahead of the rider and under the crosshair
PALACE = (0, 32, -30)


def figure(file, node, key):
    """A number of the game's data, so that retuning it breaks no test."""
    text = (ASSETS / "carpet" / file).read_text()
    return float(re.search(rf"\b{node}\b(?!,).*?[ {{]{key}: ([\d.]+)", text, re.DOTALL)[1])


def spell(name, key):
    return figure("spells.yaml", f"name: {name}", key)


def tally(state, name):
    words = state[f"spell-{name}"].split()
    return dict(zip(words[::2], map(float, words[1::2])))


def enemies(state):
    """The breed, behaviour and health of each."""
    rows = {name: value.split() for name, value in state.items() if name.startswith("enemy-")}
    return {name: (row[0], row[1], float(row[2])) for name, row in rows.items()}


def position(state):
    return tuple(map(float, state["position"].split()))


class Carpet(GameChecks, GameCase):
    name = "carpet"
    steps_to_win = 15000
    losing_script = "0 press rise 300\n12000 end"  # and raiders burn the palace

    def practise(self, script):
        return self.replay(script, "--play", "--no-ui", "--level", "carpet/practice.scene.yaml")

    def assert_paid(self, state, spells, first_step=0):
        """Each was cast once, and mana has come back at its usual rate since the first."""
        self.assertEqual([tally(state, name)["casts"] for name in spells], [1] * len(spells))
        seconds = (int(state["steps"]) - first_step - 1) / 60
        full, rate = (figure("island.yaml", "entity: rider", key) for key in ("mana", "mana-rate"))
        left = full - sum(spell(name, "cost") for name in spells) + rate * seconds
        self.assertAlmostEqual(float(state["mana"]), left, delta=0.05)

    def test_another_seed_is_won_easily_and_shows_every_behaviour(self):
        state = self.play("--autoplay", "--no-ui", "--seed", 2, "--frames", self.steps_to_win)
        self.assertEqual((state["verdict"], state["towers"]), ("won", "0"))
        self.assertGreater(float(state["least-health"]), 30)
        self.assertGreater(int(state["orbs-taken"]), 0)
        behaviours = {
            "wyvern": "patrol chase attack evade raid frozen dying",
            "tower": "watch attack reload frozen dying ruined",
        }
        expected = {f"{k}-entered-{name}" for k, v in behaviours.items() for name in v.split()}
        self.assertEqual({name for name in state if "-entered-" in name}, expected)

    def test_four_spells_harm_each_in_its_own_way(self):
        harmful = ["meteor", "fireball", "lightning", "quake"]
        script = "0 press key:3\n1 press mouse:left\n2 press pad:left_trigger\n3 press key:5\n"
        state = self.practise(script + "4 press frost\n70 end")
        self.assert_paid(state, harmful)
        self.assertEqual(tally(state, "frost")["casts"], 0, "there was no mana left for it")
        hits = {name: tally(state, name)["hits"] for name in harmful}
        self.assertEqual((hits["fireball"], hits["quake"], hits["lightning"]), (1, 1, 4))
        tower = figure("breeds.yaml", "name: tower", "health")
        self.assertEqual(enemies(state)[TOWER][2], tower - sum(spell(s, "power") for s in harmful))

    def test_frost_stops_all_and_doubles_damage_and_haste_speeds_the_carpet(self):
        script = "0 press frost\n1 press fireball\n2 press haste\n2 hold back\n110 end"
        state = self.practise(script)
        self.assert_paid(state, ["frost", "fireball", "haste"])
        self.assertEqual(enemies(state)[TOWER][1], "frozen")
        frozen = [name for name, row in enemies(state).items() if row[1] == "frozen"]
        self.assertEqual(len(frozen), tally(state, "frost")["hits"])
        self.assertGreater(len(frozen), 1)
        damage = spell("fireball", "power") * spell("frost", "power")
        self.assertEqual(tally(state, "fireball")["damage"], damage)
        speed = figure("island.yaml", "entity: rider", "speed") * spell("haste", "power")
        self.assertAlmostEqual(float(state["speed"]), speed, delta=0.5)

    def test_a_shield_turns_shots_back_healing_mends_and_a_teleport_leads_home(self):
        unhurt = "0 press heal\n"
        script = "330 press shield\n330 press heal\n590 press pad:left_shoulder\n599 press cast\n"
        state = self.practise(unhurt + script + "600 end")
        self.assert_paid(state, ["shield", "heal", "teleport"], first_step=330)
        self.assertGreater(tally(state, "shield")["damage"], 0)
        mended = float(state["health"]) - float(state["least-health"])
        self.assertAlmostEqual(mended, spell("heal", "power"), delta=0.5)
        self.assertLess(math.dist(position(state), PALACE), 45)

    def test_a_rider_who_teleports_back_is_stopped_by_the_tower_and_shot_down(self):
        script = "0 press teleport\n250 press teleport\n250 press forward 105\n3000 end"
        state = self.practise(script)
        self.assertEqual((state["verdict"], state["health"]), ("lost", "0.00"))
        x, _, z = position(state)
        self.assertTrue(abs(x - 10) < 5 and 198 < z < 210, f"({x}, {z}) is not before the tower")
