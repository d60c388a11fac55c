from games import GameCase, GameChecks


class Space(GameChecks, GameCase):
    name = "space"
    steps_to_win = 600
    losing_script = "800 end"
