"""Tests kiln-carpet through its input actions."""

import math
import re

from games import GameCase, GameChecks
from harness import ASSETS

TOWER = "enemy-0"  # in the practice level, 43 m ahead of the rider and under the crosshair
PALACE = (0, 32, -30)


def tuning(file, node, key):
    """Reads a number from the game's data files, so that retuning it breaks no test."""
    text = (ASSETS / "carpet" / file).read_text()
    return float(re.search(rf"\b{node}\b(?!,).*?[ {{]{key}: ([\d.]+)", text, re.DOTALL)[1])


def spell(name, key):
    return tuning("spells.yaml", f"name: {name}", key)


def stats(state, name):
    """Returns a spell's casts, hits and damage."""
    args = state[f"spell-{name}"].split()
    return dict(zip(args[::2], map(float, args[1::2])))


def enemies(state):
    """Returns each enemy's type, AI state and health."""
    rows = {name: value.split() for name, value in state.items() if name.startswith("enemy-")}
    return {name: (row[0], row[1], float(row[2])) for name, row in rows.items()}


def position(state):
    return tuple(map(float, state["position"].split()))


class Carpet(GameChecks, GameCase):
    name = "carpet"
    steps_to_win = 15000
    losing_script = "0 press rise 300\n12000 end"  # raiders burn the undefended palace

    def practise(self, script):
        return self.replay(script, "--play", "--no-ui", "--level", "carpet/practice.scene.yaml")

    def assert_mana_spent(self, state, spells, first_step=0):
        """Checks that each spell was cast once, and that mana has regenerated at its rate."""
        self.assertEqual([stats(state, name)["casts"] for name in spells], [1] * len(spells))
        seconds = (int(state["steps"]) - first_step - 1) / 60
        full, rate = (tuning("island.yaml", "entity: rider", key) for key in ("mana", "mana-rate"))
        left = full - sum(spell(name, "cost") for name in spells) + rate * seconds
        self.assertAlmostEqual(float(state["mana"]), left, delta=0.05)

    def test_the_bot_easily_wins_another_seed_and_reaches_every_ai_state(self):
        state = self.play("--autoplay", "--no-ui", "--seed", 2, "--frames", self.steps_to_win)
        self.assertEqual((state["verdict"], state["towers"]), ("won", "0"))
        self.assertGreater(float(state["least-health"]), 30)
        self.assertGreater(int(state["orbs-taken"]), 0)
        ai_states = {
            "wyvern": "patrol chase attack evade raid frozen dying",
            "tower": "watch attack reload frozen dying ruined",
        }
        expected = {f"{k}-entered-{name}" for k, v in ai_states.items() for name in v.split()}
        self.assertEqual({name for name in state if "-entered-" in name}, expected)

    def test_each_of_the_four_attack_spells_deals_its_damage(self):
        harmful = ["meteor", "fireball", "lightning", "quake"]
        script = "0 press key:3\n1 press mouse:left\n2 press pad:left_trigger\n3 press key:5\n"
        state = self.practise(script + "4 press frost\n70 end")
        self.assert_mana_spent(state, harmful)
        self.assertEqual(stats(state, "frost")["casts"], 0, "there was no mana left for it")
        hits = {name: stats(state, name)["hits"] for name in harmful}
        self.assertEqual((hits["fireball"], hits["quake"], hits["lightning"]), (1, 1, 4))
        tower = tuning("breeds.yaml", "name: tower", "health")
        self.assertEqual(enemies(state)[TOWER][2], tower - sum(spell(s, "power") for s in harmful))

    def test_frost_freezes_enemies_and_doubles_damage_and_haste_raises_speed(self):
        script = "0 press frost\n1 press fireball\n2 press haste\n2 hold back\n110 end"
        state = self.practise(script)
        self.assert_mana_spent(state, ["frost", "fireball", "haste"])
        self.assertEqual(enemies(state)[TOWER][1], "frozen")
        frozen = [name for name, row in enemies(state).items() if row[1] == "frozen"]
        self.assertEqual(len(frozen), stats(state, "frost")["hits"])
        self.assertGreater(len(frozen), 1)
        damage = spell("fireball", "power") * spell("frost", "power")
        self.assertEqual(stats(state, "fireball")["damage"], damage)
        speed = tuning("island.yaml", "entity: rider", "speed") * spell("haste", "power")
        self.assertAlmostEqual(float(state["speed"]), speed, delta=0.5)

    def test_shield_reflects_shots_heal_restores_health_and_teleport_goes_home(self):
        unhurt = "0 press heal\n"
        script = "330 press shield\n330 press heal\n590 press pad:left_shoulder\n599 press cast\n"
        state = self.practise(unhurt + script + "600 end")
        self.assert_mana_spent(state, ["shield", "heal", "teleport"], first_step=330)
        self.assertGreater(stats(state, "shield")["damage"], 0)
        healed = float(state["health"]) - float(state["least-health"])
        self.assertAlmostEqual(healed, spell("heal", "power"), delta=0.5)
        self.assertLess(math.dist(position(state), PALACE), 45)

    def test_a_rider_who_teleports_back_is_stopped_by_the_tower_and_shot_down(self):
        script = "0 press teleport\n250 press teleport\n250 press forward 105\n3000 end"
        state = self.practise(script)
        self.assertEqual((state["verdict"], state["health"]), ("lost", "0.00"))
        x, _, z = position(state)
        self.assertTrue(abs(x - 10) < 5 and 198 < z < 210, f"({x}, {z}) is not before the tower")
