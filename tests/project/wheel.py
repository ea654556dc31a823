import shutil


def built_wheel(root, folder, python):
    ignored = shutil.ignore_patterns(".*", "build", "out", "*.egg-info", "__pycache__")
    shutil.copytree(root, folder / "source", symlinks=True, ignore=ignored)
    assert python("-m", "build", "--no-isolation", "--wheel", "-o", "dist", "source").code == 0
    return next((folder / "dist").glob("*.whl"))
