import clpzinc


def model_of(text: str, **data: object) -> clpzinc.Model:
    model = clpzinc.Model()
    model.add_string(text)
    model.update(data)
    return model
