from calc_engine import InputError


class InUse(InputError):
    """What was asked cannot be done as things stand, or would quietly change something else."""
