"""The base class of tests that generate an FBX file and cook it."""

from harness import Case


class FbxCase(Case):
    def load(self, fbx, *options):
        self.said = self.cook(self.write("a.fbx", fbx.ascii()), *options)
        return self.export()
