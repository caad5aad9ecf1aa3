from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = "src/fastkov/_ext"

setup(
    ext_modules=cythonize(
        [
            Extension(
                "fastkov._ext.residues",
                [f"{KERNELS}/residues.pyx"],
                include_dirs=[KERNELS],
                depends=[f"{KERNELS}/wide.h"],
            ),
            Extension("fastkov._ext.extactic", [f"{KERNELS}/extactic.pyx"]),
        ],
        build_dir="build",
        include_path=["src"],
        compiler_directives={"language_level": 3},
    )
)
