"""A test that cooks an FBX file of its own making."""

from harness import Case


class FbxCase(Case):
    def load(self, fbx, *options):
        self.said = self.cook(self.write("a.fbx", fbx.ascii()), *options)
        return self.export()
