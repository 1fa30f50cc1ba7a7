from isokit.adapters.formats.sixbit import LineDecoder
from isokit.adapters.graph import Graph
def read(path):
    d=LineDecoder()
    for l in open(path,'rb'):
        r=d.decode(l)
        if r: yield Graph._from_core(r[0])
write=None
