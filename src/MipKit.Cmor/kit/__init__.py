"""CMOR 3's Python interface, over MipKit's writer."""

from . import _cmor as _cmor
from ._attributes import get_cur_dataset_attribute as get_cur_dataset_attribute
from ._attributes import get_variable_attribute as get_variable_attribute
from ._attributes import has_cur_dataset_attribute as has_cur_dataset_attribute
from ._attributes import has_variable_attribute as has_variable_attribute
from ._attributes import set_cur_dataset_attribute as set_cur_dataset_attribute
from ._attributes import set_furtherinfourl as set_furtherinfourl
from ._attributes import set_variable_attribute as set_variable_attribute
from ._definitions import axis as axis
from ._definitions import grid as grid
from ._definitions import set_crs as set_crs
from ._definitions import set_grid_mapping as set_grid_mapping
from ._definitions import variable as variable
from ._definitions import zfactor as zfactor
from ._library import CMORError as CMORError
from ._session import dataset_json as dataset_json
from ._session import get_climatology as get_climatology
from ._session import get_terminate_signal as get_terminate_signal
from ._session import load_table as load_table
from ._session import set_climatology as set_climatology
from ._session import set_table as set_table
from ._session import set_terminate_signal as set_terminate_signal
from ._session import setup as setup
from ._writing import close as close
from ._writing import get_final_filename as get_final_filename
from ._writing import set_chunking as set_chunking
from ._writing import set_deflate as set_deflate
from ._writing import set_quantize as set_quantize
from ._writing import set_zstandard as set_zstandard
from ._writing import write as write
from .cmor_const import *  # noqa: F403
