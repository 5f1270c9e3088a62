# base: model
# fails: is_prefix_free.arguments, is_uniquely_decodable.arguments, weighted_length.arguments, average_length.arguments, shannon_fano.arguments, length_profiles.arguments


def consuming(function):
    def call(*dicts):
        answer = function(*dicts)
        dicts[-1].clear()
        return answer

    return call


is_prefix_free = consuming(is_prefix_free)
is_uniquely_decodable = consuming(is_uniquely_decodable)
weighted_length = consuming(weighted_length)
average_length = consuming(average_length)
shannon_fano = consuming(shannon_fano)
length_profiles = consuming(length_profiles)
