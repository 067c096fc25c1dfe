from smconfig.definitions import Config as Config
from smconfig.errors import Error as Error
from smconfig.errors import Place as Place
from smconfig.errors import Problem as Problem
from smconfig.errors import SmconfigError as SmconfigError
from smconfig.merged import Merged as Merged
from smconfig.merged import merge as merge
from smconfig.reader import read as read
