# base: model
# fails: length_profiles.possible


_profiles = length_profiles


def length_profiles(weights):
    return {profile[::-1] for profile in _profiles(weights)}
